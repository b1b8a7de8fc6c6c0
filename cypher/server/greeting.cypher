// The answer to any statement carries the server's version.
RETURN 1 AS one
