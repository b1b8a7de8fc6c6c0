CALL dcks.stream({k: 25, nodeLabels: ['Account'], relationshipTypes: ['PAID']})
YIELD node, degree
RETURN node.name AS account, degree ORDER BY degree DESC, account LIMIT 5
