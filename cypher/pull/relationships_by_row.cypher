// The selected relationships, one in each record, for a server without id().
MATCH (a{{labels}})-[r{{types}}]->(b{{labels}})
WITH a, b, r, {{value}} AS value
RETURN elementId(a) AS source, elementId(b) AS target, {{weight}} AS weight
