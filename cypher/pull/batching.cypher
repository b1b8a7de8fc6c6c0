// The start of a statement that sends its rows in batches. Cypher has no clause for that, and
// collect() holds every row until the last. But if the rows are sorted by the grouping key, Neo4j
// sends a group as soon as the key changes. Sorting one row by this expression makes the planner
// take all later rows as sorted by it. Grouping by the same expression then draws it afresh for
// each row, so a batch ends by chance after about 1 / $dcksCut rows.
// Every row is in exactly one group however it is planned: only memory and speed depend on this.
UNWIND [$dcksCut] AS dcksCut
WITH * ORDER BY rand() < $dcksCut
