// Takes each node's write lock, in the order of $ids, and leaves the node as it was.
UNWIND $ids AS id
MATCH (n) WHERE elementId(n) = id
SET n._dcksLock = true
REMOVE n._dcksLock
