// The members, and their links to the middle nodes that the search found them to share.
{{members}}
OPTIONAL MATCH (a)-[r{{via}}]-(b) WHERE elementId(b) IN [{{middles}}]{{when}}
RETURN a, r, b
