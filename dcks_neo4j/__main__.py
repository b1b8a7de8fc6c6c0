"""`python -m dcks_neo4j` is the `dcks` command."""

from .cli import main

if __name__ == "__main__":
    main()
