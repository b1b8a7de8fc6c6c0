// Sends the edges of a user's query, one in each record. kind is 'nodes' or 'values' for valid
// ends, and otherwise names their types.
{{rows}}
WITH source, target, weight, time, a, b,
  CASE
    WHEN a IS NOT NULL AND b IS NOT NULL THEN 'nodes'
    WHEN [source, target] IS :: LIST<STRING NOT NULL | INTEGER NOT NULL | FLOAT NOT NULL>
      AND source = source AND target = target THEN 'values'
    ELSE valueType(source) + ' and ' + valueType(target)
  END AS kind
RETURN CASE kind WHEN 'nodes' THEN {{identity}}(a) WHEN 'values' THEN source END AS source,
  CASE kind WHEN 'nodes' THEN {{identity}}(b) WHEN 'values' THEN target END AS target,
  weight, {{time}} AS time, kind
