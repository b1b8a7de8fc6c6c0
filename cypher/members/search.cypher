// Finds the nodes with a property that equals one of $values, or that starts with one of
// $beginnings. Each of $pairs, a first and a last name, is also tried as a full name. At most
// $enough nodes are returned for each value, so that a common one cannot crowd out a rare one.
MATCH (n{{labels}})
UNWIND [name IN keys(n) WHERE NOT name IN $skipped | [name, n[name]]]
  + [pair IN $pairs | [pair, toStringOrNull(n[pair[0]]) + ' ' + toStringOrNull(n[pair[1]])]] AS entry
WITH n, entry
WHERE entry[1] IN $values OR any(beginning IN $beginnings WHERE entry[1] STARTS WITH beginning)
WITH entry, labels(n) AS labels, collect(n) AS nodes
RETURN [n IN nodes[..$enough] | elementId(n)] AS ids
