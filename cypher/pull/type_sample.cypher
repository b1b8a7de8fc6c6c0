// Which labels a sample of one type's relationships joins, and how often their ends repeat.
CALL () { MATCH ()-[r:{{name}}]->() RETURN count(r) AS everything }
CALL () { MATCH ()-[r:{{name}}]->(:DcksGroup) RETURN count(r) AS links }
CALL () {
  MATCH (a)-[:{{name}}]->(b) WHERE NOT a:DcksGroup AND NOT b:DcksGroup
  WITH a, b LIMIT $sample
  RETURN labels(a) AS starts, labels(b) AS ends, count(*) AS sampled,
    count(DISTINCT [a, b]) AS pairs, count(DISTINCT a) AS startCount, count(DISTINCT b) AS endCount
}
RETURN {{place}} AS place, everything - links AS total,
  starts, ends, sampled, pairs, startCount, endCount
