// Runs under the lock. A worker that is told to stop hands its request back, at no cost in attempts.
MATCH (request:DcksRequest {lease: $lease, status: 'running'}) WHERE elementId(request) = $id
SET request.status = 'pending', request.attempts = request.attempts - 1
REMOVE request.worker, request.lease, request.leaseEndsAt, request.startedAt
RETURN true AS held
