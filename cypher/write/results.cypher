// The result node of $label. There is more than one only if someone copied it.
MATCH (result:DcksResult {label: $label})
RETURN elementId(result) AS id, result {
  .formatVersion, .writeProperty, .members, .ranks, .ownElementId,
  .stable, .groupNumberByRank, .highestGroupNumber, .dcksGroupLabel
} AS properties
ORDER BY id
