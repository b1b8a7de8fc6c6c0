// Runs under the lock, and only for the holder of the lease.
MATCH (request:DcksRequest {lease: $lease, status: 'running'}) WHERE elementId(request) = $id
SET request += $outcome, request.finishedAt = datetime.realtime()
REMOVE request.lease, request.leaseEndsAt
RETURN true AS held
