// Turns the ids that a query returns into nodes.
WITH source AS sourceId, target AS targetId, weight
MATCH (source) WHERE {{identity}}(source) = sourceId
MATCH (target) WHERE {{identity}}(target) = targetId
