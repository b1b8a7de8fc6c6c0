MATCH (n:DcksResult|DcksRequest)
RETURN collect({{identity}}(n)) AS ids
