// An expression: false if r showed no weight only because it has just been deleted.
EXISTS {
  MATCH ()-[again]->() WHERE elementId(again) = elementId(r) AND again.{{weight}} IS NULL
}
