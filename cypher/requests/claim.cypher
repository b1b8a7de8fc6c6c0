// Takes the lease on a request, after lock.cypher. No row means that another worker was quicker.
MATCH (request:DcksRequest) WHERE elementId(request) = $id
  AND coalesce(request.status, 'pending') IN ['pending', 'running']
  AND NOT coalesce(request.status = 'running' AND request.leaseEndsAt > datetime.realtime(), false)
SET request.status = 'running',
    request.worker = $worker,
    request.lease = $lease,
    request.leaseEndsAt = datetime.realtime() + duration({milliseconds: $milliseconds}),
    request.startedAt = datetime.realtime(),
    request.attempts = coalesce(toIntegerOrNull(request.attempts), 0) + 1
RETURN properties(request) AS properties
