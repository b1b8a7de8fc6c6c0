// The types of the relationships that people have given to the result node of $label.
MATCH (:DcksResult {label: $label})-[relationship]-()
RETURN DISTINCT type(relationship) AS type ORDER BY type
