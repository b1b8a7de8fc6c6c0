// Takes the request's write lock. A statement of its own, so that the next one reads fresh values.
MATCH (request:DcksRequest) WHERE elementId(request) = $id
SET request._dcksLock = true
REMOVE request._dcksLock
