// A payment is [payer, payee, amount], with the accounts given by their place in $accounts.
UNWIND $accounts AS properties
CREATE (account:Account {id: properties.id, name: properties.name})
WITH collect(account) AS accounts
UNWIND $payments AS payment
WITH accounts[payment[0]] AS payer, accounts[payment[1]] AS payee, payment[2] AS amount
CREATE (payer)-[:PAID {amount: amount}]->(payee)
