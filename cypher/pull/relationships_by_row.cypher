// The selected relationships, one in each record, for a server without id().
MATCH (a{{labels}})-[r{{types}}]->(b{{labels}})
{{in_period}}
WITH *, {{value}} AS value
RETURN elementId(a) AS source, elementId(b) AS target, {{weight}} AS weight, {{time}} AS time
