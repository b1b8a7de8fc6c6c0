// A server that does not batch makes at most two groups, for true and for false.
{{batching}}
CALL () { UNWIND range(1, 200) AS number RETURN number }
WITH rand() < $dcksCut AS cut, count(*) AS rows
RETURN count(*) > 2 AS batches
