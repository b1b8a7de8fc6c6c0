// The result node of $label. If there are several, as when someone has copied it, the one that was
// written last comes first.
MATCH (result:DcksResult {label: $label})
WITH result, elementId(result) AS id
RETURN id, properties(result) AS properties
ORDER BY coalesce(result.ownElementId = id, false) DESC, result.writtenAt DESC, id
