// The first few times, which show how they are stored. A 0 often stands for no time.
{{events}}
WITH time WHERE time <> 0
WITH time LIMIT 1000
RETURN collect({{time}}) AS times
