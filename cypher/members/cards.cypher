// Reads what is needed to name the nodes in $ids: their labels, and their text and number
// properties. Skips nodes that no longer exist or lack the selected labels. Text is cut to
// $longest, except in the properties in $whole.
CALL () { MATCH (result:DcksResult) RETURN collect(result.label) AS written }
UNWIND $ids AS id
MATCH (n) WHERE elementId(n) = id
WITH written, id, n SKIP 0
WHERE {{selected}} AND NOT n:DcksResult|DcksRequest|DcksGroup
WITH written, [id, labels(n), [
  entry IN [name IN keys(n) | [name, n[name]]]
  WHERE entry[1] IS :: STRING NOT NULL | INTEGER NOT NULL | FLOAT NOT NULL
  | CASE WHEN entry[1] IS :: STRING AND NOT entry[0] IN $whole AND size(toString(entry[1])) > $longest
      THEN [entry[0], left(entry[1], $longest - 1) + '\u2026'] ELSE entry
    END
]] AS card
RETURN written, collect(card) AS cards
