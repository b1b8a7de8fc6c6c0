// Follow a request until its status is 'done' or 'failed'.
MATCH (request:DcksRequest {id: $id})
RETURN coalesce(request.status, 'pending') AS status, request.error AS error,
       request.members AS members, request.density AS density, request.verdict AS verdict,
       request.joined AS joined, request.left AS left
