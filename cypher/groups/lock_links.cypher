// Takes the write lock of each link to these group nodes. Removing a property that is not there
// takes the lock too, and costs the transaction a fifth of the memory that setting one would.
UNWIND $rows AS id
MATCH (g) WHERE elementId(g) = id
WITH g SKIP 0
MATCH (g)<-[link:IN_GROUP|WAS_IN_GROUP]-()
REMOVE link._dcksLock
