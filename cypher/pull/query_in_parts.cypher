// For a server that cannot batch. Runs the query once for each part, and sends many edges a record.
// Both ends go into one integer, which halves what the server holds. A part that is too large, or
// that has ends other than nodes with ids under 2^31, sends only its size.
UNWIND range(0, $dcksParts - 1) AS dcksPart
CALL (dcksPart) {
  CALL () {
    {{rows}}
    RETURN id(a) AS source, id(b) AS target, weight, time
  }
  WITH source, target, weight, time, dcksPart
  WHERE $dcksParts = 1 OR coalesce(abs(source + target), 0) % $dcksParts = dcksPart
  WITH source, target, weight, time LIMIT $dcksRoom + 1
  RETURN count(*) AS rows, collect(weight) AS weights, collect({{time}}) AS times, collect(
    CASE WHEN 0 <= source < 2147483648 AND 0 <= target < 2147483648
      THEN source * 4294967296 + target
    END) AS pairs
}
WITH *, size(pairs) = rows AS allPacked
WITH *, CASE WHEN allPacked AND rows <= $dcksRoom THEN $dcksSlice ELSE 0 END AS slice
UNWIND CASE slice WHEN 0 THEN [0] ELSE range(0, rows - 1, slice) END AS first
RETURN rows, allPacked, pairs[first..first + slice] AS pairs,
  weights[first..first + slice] AS weights, times[first..first + slice] AS times
