// An expression for `time`, in a form that every runner can carry. It is never null:
// - an integer for a date or a datetime: 4 times its microseconds since 1970 in UTC, plus its kind
//   as pull/times.py numbers them;
// - a float for a number;
// - false for no time;
// - text for anything else, including a year so far away that the integer would overflow.
CASE
  WHEN time IS NULL THEN false
  WHEN time IS :: STRING THEN time
  WHEN time IS :: INTEGER | FLOAT THEN toFloat(time)
  WHEN NOT time IS :: ZONED DATETIME | LOCAL DATETIME | DATE
    THEN coalesce(toStringOrNull(time), valueType(time))
  WHEN abs(time.year) > 9999 THEN toString(time)
  WHEN time IS :: ZONED DATETIME THEN (time.epochSeconds * 1000000 + time.microsecond) * 4
  ELSE duration.inSeconds(datetime('1970-01-01T00:00Z'), time).microseconds * 4
    + CASE WHEN time IS :: DATE THEN 2 ELSE 1 END
END
