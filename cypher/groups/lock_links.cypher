// Takes the write lock of each link to these group nodes, as write/lock_many_nodes.cypher does.
UNWIND $rows AS id
MATCH (g) WHERE elementId(g) = id
WITH g SKIP 0
MATCH (g)<-[link:IN_GROUP|WAS_IN_GROUP]-()
REMOVE link._dcksLock
