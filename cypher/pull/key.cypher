// An expression: the key of n, or [its type] if that cannot be a key. Without one, true, or false
// if the reason is that n has just been deleted. It is never null, not even if n goes between two
// reads: collect() would drop that, and give every later node the next one's key.
coalesce(CASE
  WHEN {{key}} IS :: STRING | INTEGER | FLOAT AND {{key}} = {{key}} THEN {{key}}
  WHEN {{key}} IS NOT NULL THEN [valueType({{key}})]
  ELSE EXISTS { MATCH (again) WHERE elementId(again) = elementId(n) AND {{again}} IS NULL }
END, false)
