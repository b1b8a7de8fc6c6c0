UNWIND $rows AS number
CREATE (g:{{groups}}:DcksGroup {dcksLabel: $label, number: number, firstSeen: datetime.transaction()})
RETURN number, elementId(g) AS id
