MATCH (n:DcksResult|DcksRequest|DcksGroup)
RETURN collect({{identity}}(n)) AS ids
