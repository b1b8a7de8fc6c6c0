// The nodes that have one of $values as a property. An index serves this, if there is one.
MATCH (n{{label}}) WHERE n.{{property}} IN $values
RETURN collect(id(n)) AS ids
