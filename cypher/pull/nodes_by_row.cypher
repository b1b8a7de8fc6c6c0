// The selected nodes and their keys, one in each record, for a server without id().
MATCH (n{{labels}})
WHERE NOT n:DcksResult|DcksRequest|DcksGroup
RETURN elementId(n) AS id, {{key}} AS key
