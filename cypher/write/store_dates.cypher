// Parameters hold no dates, so store_result.cypher has left these as text.
MATCH (result:DcksResult {label: $label})
SET result += {
  dcksSince: datetime(result.dcksSince),
  dcksUntil: datetime(result.dcksUntil),
  dcksStart: datetime(result.dcksStart),
  dcksEnd: datetime(result.dcksEnd),
  dcksStartByRank: [text IN result.dcksStartByRank | datetime(text)],
  dcksEndByRank: [text IN result.dcksEndByRank | datetime(text)]
}
