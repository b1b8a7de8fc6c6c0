MATCH (a{{labels}})-[r{{types}}]-(b) WHERE NOT b{{labels}}
RETURN coalesce(r.{{property}}, b.{{property}}) AS time
