// The next request of each job. A running one holds back the others of its job until its lease ends.
MATCH (request:DcksRequest)
WITH request, coalesce(request.status, 'pending') AS status
WHERE status IN ['pending', 'running']
WITH request, status ORDER BY status DESC, request.createdAt, elementId(request)
WITH request.job AS job, head(collect(request)) AS request
WHERE NOT coalesce(request.status = 'running' AND request.leaseEndsAt > datetime.realtime(), false)
RETURN elementId(request) AS id, job
