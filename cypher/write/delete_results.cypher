UNWIND $rows AS id
MATCH (result:DcksResult) WHERE elementId(result) = id
DELETE result
