// An expression: the key of n, or [its type] if that cannot be a key. Without one, true, or false
// if the reason is that n has just been deleted. It is never null, not even if n goes between two
// reads: collect() would drop that, and give every later node the next one's key.
coalesce(CASE
  WHEN n.{{key}} IS :: STRING | INTEGER | FLOAT AND n.{{key}} = n.{{key}} THEN n.{{key}}
  WHEN n.{{key}} IS NOT NULL THEN [valueType(n.{{key}})]
  ELSE EXISTS { MATCH (again) WHERE elementId(again) = elementId(n) AND again.{{key}} IS NULL }
END, false)
