// The relationships from the nodes in $rows to those in $others, with their times. toString
// keeps the planner from trying every pair.
UNWIND $rows AS source
MATCH (a) WHERE elementId(a) = source
MATCH (a)-[r{{types}}]-{{arrow}}(b) WHERE toString(elementId(b)) IN $others
{{in_period}}
RETURN source, collect(elementId(b)) AS targets, collect({{time}}) AS times
