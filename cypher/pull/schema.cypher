// The database's name, and the names that a projection can use.
CALL db.info() YIELD name
RETURN name,
  COLLECT { CALL db.labels() YIELD label RETURN label } AS labels,
  COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType } AS types,
  COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey } AS properties,
  COLLECT { MATCH (result:DcksResult) RETURN result.label } AS writtenLabels
