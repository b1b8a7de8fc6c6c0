// How many group nodes have each label.
MATCH (g:DcksGroup)
UNWIND labels(g) AS label
RETURN label, count(*) AS nodes
