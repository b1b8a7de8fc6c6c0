// The group nodes of $label, with all that is on them or attached to them.
MATCH (g:DcksGroup) WHERE g.dcksLabel = $label
RETURN elementId(g) AS id,
  g {.number, .rank, .size, .gone, .dcksBurst, .dcksStart, .dcksEnd} AS figures,
  labels(g) AS labels, keys(g) AS properties,
  COLLECT {
    MATCH (g)-[r]-(other)
    RETURN [elementId(r), type(r), CASE WHEN startNode(r) <> g THEN elementId(other) END, keys(r)]
  } AS relationships
ORDER BY id
