// Accounts that use the same device, weighted by how many devices they share.
// $maxAccounts leaves out devices that everyone uses, such as a library's computer: n accounts on
// one device make n * (n - 1) / 2 edges.
MATCH (device:Device)<-[:USED]-(account:Account)
WITH device, collect(DISTINCT account) AS accounts
WHERE size(accounts) <= $maxAccounts
UNWIND range(0, size(accounts) - 2) AS i
UNWIND accounts[i + 1..] AS other
RETURN accounts[i] AS source, other AS target, 1 AS weight
