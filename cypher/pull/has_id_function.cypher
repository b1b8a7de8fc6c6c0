// Checks whether the server still has the deprecated id(). Simply calling it would end the
// transaction if it is gone.
SHOW FUNCTIONS YIELD name WHERE name = 'id'
RETURN count(*) > 0 AS found
