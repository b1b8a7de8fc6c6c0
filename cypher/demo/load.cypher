// A payment is [payer, payee, amount, seconds since 1970]; a device or a phone is [name, its
// accounts]. Accounts are given by their place in $accounts.
UNWIND $accounts AS properties
CREATE (account:Account {id: properties.id, name: properties.name})
WITH collect(account) AS accounts
FOREACH (payment IN $payments |
  FOREACH (payer IN [accounts[payment[0]]] | FOREACH (payee IN [accounts[payment[1]]] |
    CREATE (payer)-[:PAID {amount: payment[2], at: datetime({epochSeconds: payment[3]})}]->(payee))))
FOREACH (row IN $devices |
  CREATE (device:Device {id: row[0]})
  FOREACH (account IN [place IN row[1] | accounts[place]] | CREATE (account)-[:USED]->(device)))
FOREACH (row IN $phones |
  CREATE (phone:Phone {number: row[0]})
  FOREACH (account IN [place IN row[1] | accounts[place]] | CREATE (account)-[:HAS_PHONE]->(phone)))
