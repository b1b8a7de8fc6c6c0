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
  {{in_period}}
  WITH *, {{value}} AS value
  WITH rand() < $dcksCut AS cut,
    collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights,
    collect({{time}}) AS times
  RETURN sources, targets, weights, times
}
UNWIND range(0, size(sources) - 1, $slice) AS first
RETURN sources[first..first + $slice] AS sources, targets[first..first + $slice] AS targets,
  weights[first..first + $slice] AS weights, times[first..first + $slice] AS times
