// The least and the greatest time of each kind. Text that starts with a digit is a kind of its own,
// so that a placeholder such as 'n/a' does not hide the last date.
{{events}}
WITH time WHERE time <> 0
WITH valueType(time) AS kind, time =~ '[0-9].*' AS digits, min(time) AS least, max(time) AS greatest
UNWIND [least, greatest] AS time
RETURN collect({{time}}) AS times
