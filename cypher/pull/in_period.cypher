// Reads the time of (a)-[r]->(b), and drops the rows that are surely outside the period.
WITH *, {{value}} AS time WHERE {{kept}}
