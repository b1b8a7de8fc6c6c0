// A scan of all nodes, made only when a property whose name is already known is first claimed.
MATCH (n)
WHERE n.{{property}} IS NOT NULL AND NOT n:DcksResult AND NOT n:DcksRequest
RETURN elementId(n) AS id LIMIT 1
