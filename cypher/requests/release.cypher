// Hands a request back when its worker is told to stop, after lock.cypher. The interrupted run does
// not count as an attempt.
MATCH (request:DcksRequest {lease: $lease, status: 'running'}) WHERE elementId(request) = $id
SET request.status = 'pending', request.attempts = request.attempts - 1
REMOVE request.worker, request.lease, request.leaseEndsAt, request.startedAt
RETURN true AS held
