// Turns the ids that a query returns into nodes. Anything else, such as a null or the id of a
// relationship, stays a value. A row is dropped only if its node has just been deleted.
WITH coalesce(source, $dcksNull) AS sourceId, coalesce(target, $dcksNull) AS targetId, weight, time
OPTIONAL MATCH (a) WHERE {{identity}}(a) = CASE WHEN {{source_is_node}} THEN sourceId END
OPTIONAL MATCH (b) WHERE {{identity}}(b) = CASE WHEN {{target_is_node}} THEN targetId END
WITH CASE WHEN {{source_is_node}} THEN a ELSE coalesce(toIntegerOrNull(sourceId), sourceId) END AS source,
  CASE WHEN {{target_is_node}} THEN b ELSE coalesce(toIntegerOrNull(targetId), targetId) END AS target,
  weight, time
WHERE (source IS NOT NULL OR sourceId IS NULL) AND (target IS NOT NULL OR targetId IS NULL)
