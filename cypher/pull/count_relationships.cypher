// Counts the projection's relationships, up to $limit. Used when the count store cannot tell
// whether the projection is within its limit.
MATCH (a{{labels}})-[r{{types}}]->(b{{labels}}) WHERE NOT a:DcksGroup AND NOT b:DcksGroup
WITH r LIMIT $limit
RETURN count(*) AS relationships
