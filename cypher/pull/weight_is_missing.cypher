// An expression for a relationship r whose weight was read as null: true if r really has no weight,
// and false if r has just been deleted.
EXISTS {
  MATCH ()-[again]->() WHERE elementId(again) = elementId(r) AND again.{{weight}} IS NULL
}
