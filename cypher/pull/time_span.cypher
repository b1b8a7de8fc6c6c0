// The least and the greatest time of each kind. A 0 and text that starts with a digit are kinds of
// their own, so that a placeholder such as 0 or 'n/a' does not hide the first or the last date.
{{events}}
WITH [valueType(time), time = 0, time =~ '[0-9].*'] AS kind, min(time) AS least, max(time) AS greatest
UNWIND [least, greatest] AS time
RETURN collect({{time}}) AS times
