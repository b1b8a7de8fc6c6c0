// Follows relationships from the selected nodes. Used when a scan would try far more ids than it
// keeps. The server holds one batch at a time or, if it cannot batch, one of $parts parts. Either
// way, the relationships of a hub are split up too.
UNWIND range(0, $parts - 1) AS part
CALL (part) {
  {{batching}}
  CALL () {
    {{match}}
    RETURN a, r, b
  }
  WITH a, r, b, part WHERE $parts = 1 OR id(r) % $parts = part
  WITH a, b, r, {{value}} AS value
  WITH rand() < $dcksCut AS cut,
    collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights
  RETURN sources, targets, weights
}
UNWIND range(0, size(sources) - 1, $slice) AS first
RETURN sources[first..first + $slice] AS sources, targets[first..first + $slice] AS targets,
  weights[first..first + $slice] AS weights
