// An expression for the key of n. Its value is:
// - the key, if that is text or a number other than NaN;
// - a list that holds the key's type, if it is any other value;
// - true if n has no key, and false if n has just been deleted.
// It is never null, even if n is deleted between two reads. collect() would drop a null, and every
// later node would get the next one's key.
coalesce(CASE
  WHEN {{key}} IS :: STRING | INTEGER | FLOAT AND {{key}} = {{key}} THEN {{key}}
  WHEN {{key}} IS NOT NULL THEN [valueType({{key}})]
  ELSE EXISTS { MATCH (again) WHERE elementId(again) = elementId(n) AND {{again}} IS NULL }
END, false)
