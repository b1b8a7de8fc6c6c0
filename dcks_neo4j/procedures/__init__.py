"""The Python side of `CALL dcks.*`, and the installer of the Java side in cypher/plugin."""
