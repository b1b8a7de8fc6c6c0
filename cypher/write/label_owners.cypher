// The write labels that own $name, as their members' label or as that of their group nodes.
MATCH (result:DcksResult)
WHERE result.label = $name OR (result.formatVersion >= 3 AND result.dcksGroupLabel = $name)
RETURN result.label AS label
