// Runs a user's query once, and sends many edges in each record. kind is 'nodes' or 'values' for
// valid ends, and otherwise describes what is wrong with them.
{{batching}}
{{values}}
WITH source, target, weight, time LIMIT $dcksLimit
WITH rand() < $dcksCut AS cut, count(*) AS rows,
  collect(source) AS sources, collect(target) AS targets, collect(weight) AS weights,
  collect({{time}}) AS times
WITH sources, targets, weights, times,
  CASE
    // collect() has dropped a null.
    WHEN size(sources) < rows THEN 'NULL and ' + valueType(targets[0])
    WHEN size(targets) < rows THEN valueType(sources[0]) + ' and NULL'
    WHEN sources IS :: LIST<NODE> AND targets IS :: LIST<NODE> THEN 'nodes'
    WHEN sources IS :: LIST<STRING> AND targets IS :: LIST<STRING> THEN 'values'
    WHEN sources IS :: LIST<INTEGER> AND targets IS :: LIST<INTEGER> THEN 'values'
    ELSE coalesce(head([
      i IN range(0, rows - 1)
      WHERE NOT ([sources[i], targets[i]] IS :: LIST<STRING | INTEGER | FLOAT>
        AND sources[i] = sources[i] AND targets[i] = targets[i])
        AND NOT [sources[i], targets[i]] IS :: LIST<NODE>
      | valueType(sources[i]) + ' and ' + valueType(targets[i])
    ]), CASE WHEN any(one IN sources WHERE one IS :: NODE)
      THEN 'nodes as well as values' ELSE 'values' END)
  END AS kind
WITH sources, targets, weights, times, kind,
  CASE kind WHEN 'nodes' THEN sources ELSE $dcksNull END AS starts,
  CASE kind WHEN 'nodes' THEN targets ELSE $dcksNull END AS ends
RETURN
  CASE kind WHEN 'nodes' THEN [a IN starts | {{identity}}(a)] WHEN 'values' THEN sources END
    AS sources,
  CASE kind WHEN 'nodes' THEN [b IN ends | {{identity}}(b)] WHEN 'values' THEN targets END
    AS targets,
  weights, times, [kind] AS kinds
