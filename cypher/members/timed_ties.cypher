// The relationships from the nodes in $dcksIds to those in $dcksOthers, with their times. toString
// keeps the planner from trying every pair.
UNWIND $dcksIds AS source
MATCH (a) WHERE elementId(a) = source
MATCH (a)-[r{{types}}]-{{arrow}}(b) WHERE toString(elementId(b)) IN $dcksOthers
{{in_period}}
RETURN source, collect(elementId(b)) AS targets, collect({{time}}) AS times
