// The start of a statement that sends its rows in batches. Cypher has no clause for that, and
// collect() normally holds every row until the last. But if rows are sorted by the grouping key,
// Neo4j sends each group as soon as the key changes.
// So this sorts a single row by `rand() < $dcksCut`, and the planner takes all later rows to be
// sorted by that expression. The statement then groups by the same expression, which is evaluated
// anew for each row. The key changes at random, and so ends a batch, about once in 1 / $dcksCut
// rows.
// Every row is in exactly one group however it is planned: only memory and speed depend on this.
UNWIND [$dcksCut] AS dcksCut
WITH * ORDER BY rand() < $dcksCut
