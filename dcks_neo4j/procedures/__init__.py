"""The Python side of `CALL dcks.*`: the process that the plugin in cypher/plugin starts."""
