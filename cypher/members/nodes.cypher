// Those of $ids that exist and that the projection would still take.
UNWIND $ids AS id
MATCH (n) WHERE elementId(n) = id AND NOT n:DcksResult AND NOT n:DcksRequest
  AND (size($labels) = 0 OR any(label IN labels(n) WHERE label IN $labels))
WITH id, [property IN $properties | n[property]] AS values
RETURN id,
  head([value IN values WHERE value IS :: STRING NOT NULL | INTEGER NOT NULL | FLOAT NOT NULL])
    AS name
