// The nodes to lock in place of lock_first_relationships.cypher, if there are no relationships.
MATCH (n) WHERE NOT n:DcksResult|DcksRequest|DcksGroup
WITH elementId(n) AS id LIMIT 10000
RETURN id ORDER BY size(id), id LIMIT 4
