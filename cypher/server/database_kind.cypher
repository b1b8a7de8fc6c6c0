// Runs on the system database, and only to explain a failure. A null $name is the home database.
SHOW DATABASES YIELD name, aliases, home, type, constituents
WHERE CASE WHEN $name IS NULL THEN home ELSE toLower($name) IN aliases + name END
RETURN name, type, constituents LIMIT 1
