// Ask a running `dcks worker` for one of its jobs. k is optional; id and createdAt are too.
// With k it asks another question than the job, so the job's label stays as it is.
CREATE (request:DcksRequest {job: 'rings', k: 30, id: randomUUID(), createdAt: datetime()})
RETURN request.id AS id
