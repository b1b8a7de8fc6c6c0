{{rows}}
WITH elementId(a) AS source, elementId(b) AS target
WHERE source IN $dcksIds AND target IN $dcksIds
RETURN source, collect(DISTINCT target) AS targets
