// Tests whether batching.cypher works on this server. If it does not, there are at most two groups,
// one for true and one for false.
{{batching}}
CALL () { UNWIND range(1, 200) AS number RETURN number }
WITH rand() < $dcksCut AS cut, count(*) AS rows
RETURN count(*) > 2 AS batches
