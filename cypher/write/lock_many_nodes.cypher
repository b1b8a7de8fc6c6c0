// Does what lock_nodes.cypher does, in a fifth of the transaction's memory: removing a property that
// is not there takes the lock too. It does so only if the name is known, as it is after that one.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
REMOVE n._dcksLock
