// id() is deprecated, and calling it to find out would end the transaction.
SHOW FUNCTIONS YIELD name WHERE name = 'id'
RETURN count(*) > 0 AS found
