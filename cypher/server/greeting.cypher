// A trivial statement, run to learn the server's version, which comes with every result.
RETURN 1 AS one
