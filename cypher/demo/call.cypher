CALL dcks.stream({nodeLabels: ['Account'], relationshipTypes: ['PAID']})
YIELD node, rank, degree WHERE rank = 1
RETURN node.name AS account, degree ORDER BY degree DESC, account LIMIT 5
