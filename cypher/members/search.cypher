// Nodes that have one of $values, also as a first and a last name, or text with one of $beginnings.
// They are grouped so that a common value cannot crowd out a rare one.
MATCH (n{{labels}})
UNWIND [name IN keys(n) WHERE NOT name IN $skipped | [name, n[name]]]
  + [pair IN $pairs | [pair, toStringOrNull(n[pair[0]]) + ' ' + toStringOrNull(n[pair[1]])]] AS entry
WITH n, entry
WHERE entry[1] IN $values OR any(beginning IN $beginnings WHERE entry[1] STARTS WITH beginning)
WITH entry, labels(n) AS labels, collect(n) AS nodes
RETURN [n IN nodes[..$enough] | elementId(n)] AS ids
