// Finds a node that already has the property. This scans all nodes, so it runs only before a label
// first writes a property whose name the database already knows.
MATCH (n)
WHERE n.{{property}} IS NOT NULL AND NOT n:DcksResult|DcksRequest|DcksGroup
RETURN elementId(n) AS id LIMIT 1
