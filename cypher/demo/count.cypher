// How many nodes there are, and how many of them are the sample's accounts.
RETURN COUNT { MATCH (node) WHERE NOT node:DcksRequest } AS nodes,
       COUNT { MATCH (account:Account) WHERE account.name IN $names } AS ours
