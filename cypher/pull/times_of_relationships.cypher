MATCH (a{{labels}})-[r{{types}}]->(b{{labels}})
RETURN r.{{property}} AS time
