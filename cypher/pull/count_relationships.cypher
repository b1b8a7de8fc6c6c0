// Counts the projection's relationships, up to $limit. Used when the count store cannot tell
// whether the projection is within its limit.
MATCH ({{labels}})-[r{{types}}]->({{labels}})
WITH r LIMIT $limit
RETURN count(*) AS relationships
