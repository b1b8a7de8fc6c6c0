// A null rank removes the property.
UNWIND $rows AS entry
MATCH (n) WHERE elementId(n) = entry[0]
SET n.{{property}} = entry[1]
