// Runs the query once for each part, and sends many edges a record. A part that is too large, or
// whose ends are not all nodes, sends only its size.
UNWIND range(0, $dcksParts - 1) AS dcksPart
CALL (dcksPart) {
  {{rows}}
  WITH id(a) AS source, id(b) AS target, weight
  WHERE $dcksParts = 1 OR coalesce(source + target, 0) % $dcksParts = dcksPart
  WITH source, target, weight LIMIT $dcksRoom + 1
  RETURN count(*) AS rows,
    collect(source) AS sources, collect(target) AS targets, collect(weight) AS weights
}
WITH *, size(sources) = rows AND size(targets) = rows AS allNodes
WITH *, CASE WHEN allNodes AND rows <= $dcksRoom THEN $dcksSlice ELSE 0 END AS slice
UNWIND CASE slice WHEN 0 THEN [0] ELSE range(0, rows - 1, slice) END AS first
RETURN rows, allNodes, sources[first..first + slice] AS sources,
  targets[first..first + slice] AS targets, weights[first..first + slice] AS weights
