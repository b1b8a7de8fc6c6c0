// All relationships of one type, in batches. A scan of several types at once is much slower.
{{batching}}
MATCH (a)-[:{{type}}]->(b)
WITH rand() < $dcksCut AS cut, collect(id(a)) AS sources, collect(id(b)) AS targets
RETURN sources, targets
