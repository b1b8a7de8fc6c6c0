// Shows whether an element id is a fixed prefix followed by the numeric id.
MATCH (n) WITH n LIMIT 100
RETURN collect(id(n)) AS ids, collect(elementId(n)) AS elementIds
