{{rows}}
WITH elementId(a) AS source, elementId(b) AS target, time
WHERE source IN $dcksIds AND target IN $dcksIds
RETURN source, collect(target) AS targets, collect({{time}}) AS times
