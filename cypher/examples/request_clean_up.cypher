// Delete the requests that ended more than a week ago.
MATCH (request:DcksRequest)
WHERE request.finishedAt < datetime() - duration({days: 7})
DELETE request
