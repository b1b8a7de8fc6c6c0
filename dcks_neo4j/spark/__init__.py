"""The search on a Spark cluster, for graphs whose edges do not fit in one machine's memory.

The *executors* hold the graph's rows in blocks. The *driver*, which is this process, holds a few
numbers for each node, and collects the edges near the candidates. A *pass* is one Spark job.
docs/guide/spark.md explains the method. Importing this package does not import pyspark.
"""
