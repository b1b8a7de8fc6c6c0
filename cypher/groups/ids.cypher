MATCH (g:DcksGroup) WHERE g.dcksLabel = $label
RETURN collect(elementId(g)) AS ids
