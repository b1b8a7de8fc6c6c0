// An expression: a number as it is, and any other value as text for the client to read.
CASE
  WHEN {{value}} IS :: INTEGER NOT NULL | FLOAT NOT NULL THEN {{value}}
  WHEN {{value}} IS NOT NULL THEN coalesce(toStringOrNull({{value}}), valueType({{value}}))
  ELSE {{missing}}
END
