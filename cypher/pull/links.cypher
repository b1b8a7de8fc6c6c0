// All relationships of one type, in batches. A scan of several types at once is much slower.
{{batching}}
MATCH (a)-[r:{{type}}]->(b)
{{in_period}}
WITH rand() < $dcksCut AS cut, collect(id(a)) AS sources, collect(id(b)) AS targets,
  collect({{time}}) AS times
RETURN sources, targets, times
