// Products that at least $minOrders orders hold together, weighted by the number of those orders.
// The comparison of element ids keeps one row of each pair.
MATCH (source:Product)<-[:CONTAINS]-(basket:Order)-[:CONTAINS]->(target:Product)
WHERE elementId(source) < elementId(target)
WITH source, target, count(DISTINCT basket) AS weight
WHERE weight >= $minOrders
RETURN source, target, weight
