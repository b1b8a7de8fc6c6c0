// The result node of $label. There is more than one only if someone copied it.
MATCH (result:DcksResult {label: $label})
RETURN elementId(result) AS id, result.formatVersion AS formatVersion,
  result.writeProperty AS writeProperty, result.members AS members, result.ranks AS ranks,
  result.ownElementId AS ownElementId
ORDER BY id
