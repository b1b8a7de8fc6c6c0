// Stores a request's outcome, after lock.cypher. Does nothing unless $lease still holds it.
MATCH (request:DcksRequest {lease: $lease, status: 'running'}) WHERE elementId(request) = $id
SET request += $outcome, request.finishedAt = datetime.realtime()
REMOVE request.lease, request.leaseEndsAt
RETURN true AS held
