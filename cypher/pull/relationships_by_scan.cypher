// Reads relationships in the order they are stored. Each record holds one block of ids, so even a
// hub cannot make a record large. The client drops those with an end outside the projection.
UNWIND $blocks AS block
CALL (block) {
  MATCH (a)-[r{{types}}]->(b)
  WHERE id(r) IN range(block * $slice, block * $slice + ($slice - 1))
  {{in_period}}
  WITH *, {{value}} AS value
  RETURN collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights,
    collect({{time}}) AS times
}
RETURN sources, targets, weights, times
