// Extends the lease, after lock.cypher. No row means that the request was taken over, cancelled or
// deleted.
MATCH (request:DcksRequest {lease: $lease, status: 'running'}) WHERE elementId(request) = $id
SET request.leaseEndsAt = datetime.realtime() + duration({milliseconds: $milliseconds})
RETURN true AS held
