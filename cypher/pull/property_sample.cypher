// The properties of a sample of the relationships and, with $via, of their middle nodes. Those that
// hold dates come first.
MATCH (a{{labels}})-[r{{types}}]-(b) WHERE NOT b:DcksGroup AND NOT a:DcksGroup
WITH r, b LIMIT $sample
UNWIND CASE WHEN $via THEN [properties(r), properties(b)] ELSE [properties(r)] END AS map
UNWIND keys(map) AS name
WITH name, max(map[name] IS :: DATE | LOCAL DATETIME | ZONED DATETIME) AS isDate
RETURN name ORDER BY isDate DESC, name
