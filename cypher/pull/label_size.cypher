// The number of nodes with one label, from the count store.
CALL () { MATCH (n:{{name}}) RETURN count(n) AS nodes }
RETURN {{place}} AS place, nodes
