// Takes each node's write lock, in the order of $rows, and leaves the node as it was.
UNWIND $rows AS id
MATCH (n) WHERE elementId(n) = id
SET n._dcksLock = true
REMOVE n._dcksLock
