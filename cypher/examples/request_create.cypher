// Ask a running `dcks worker` for one of its jobs. k is optional; id and createdAt are too.
CREATE (request:DcksRequest {job: 'rings', k: 30, id: randomUUID(), createdAt: datetime()})
RETURN request.id AS id
