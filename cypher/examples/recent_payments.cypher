// Payments that are nodes of their own, from the day $since on, weighted by their amounts.
MATCH (source:Account)-[:SENT]->(payment:Payment)-[:TO]->(target:Account)
WHERE payment.day >= date($since)
RETURN source, target, payment.amount AS weight
