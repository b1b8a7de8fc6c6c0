// Reads relationships in the order they are stored, one block of ids a record, even those of a hub.
// The client drops those whose ends it has no nodes for.
UNWIND $blocks AS block
CALL (block) {
  MATCH (a)-[r{{types}}]->(b)
  WHERE id(r) IN range(block * $slice, block * $slice + ($slice - 1))
  WITH a, b, r, {{value}} AS value
  RETURN collect(id(a)) AS sources, collect(id(b)) AS targets, collect({{weight}}) AS weights
}
RETURN sources, targets, weights
