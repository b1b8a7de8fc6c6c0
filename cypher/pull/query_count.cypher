{{rows}}
WITH source LIMIT $dcksLimit
RETURN count(*) AS rows
