// The lock for claiming a label or a property. Every writer picks the same few relationships.
// They are sorted because a scan may begin with what its own transaction has created.
// Links to group nodes come and go with writes, so they do not count.
MATCH ()-[r]->(b) WHERE NOT b:DcksGroup
WITH r, elementId(r) AS id LIMIT 10000
WITH r ORDER BY size(id), id LIMIT 4
SET r._dcksLock = true
REMOVE r._dcksLock
RETURN count(*) AS locked
