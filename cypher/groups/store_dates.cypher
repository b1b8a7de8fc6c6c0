// Parameters hold no dates, so update.cypher has left these as text.
UNWIND $rows AS id
MATCH (g) WHERE elementId(g) = id
SET g += {dcksStart: datetime(g.dcksStart), dcksEnd: datetime(g.dcksEnd)}
