// How many nodes there are, how many of them are the sample's accounts, and whether payments have
// times, which those of earlier releases' samples lack.
RETURN COUNT { MATCH (node) WHERE NOT node:DcksRequest } AS nodes,
       COUNT { MATCH (account:Account) WHERE account.name IN $names } AS ours,
       EXISTS { MATCH (:Account)-[payment:PAID]->() WHERE payment.at IS NOT NULL } AS timed
