MATCH (n{{label}})
RETURN elementId(n) AS id
