"""How many nodes and edges the driver may hold."""

import math
from dataclasses import dataclass

from ..database.pull.size import memory_bytes
from ..errors import InputError
from ..options import Search
from ..options.search import USUAL_TOP
from .cluster import Cluster

# For each node: in the driver's Python, and in the results of one pass, which go through its JVM.
_BYTES_A_NODE, _RESULT_BYTES_A_NODE = 300, 20
_COPIES_OF_RESULTS = 2.5
_MOST_NODES = 2**31 - 2

_EDGES_FOR_TEN_GROUPS = 1_000_000
_EDGES_FOR_ALL_GROUPS, _MORE_EDGES_A_NODE = 4_000_000, 2


@dataclass(frozen=True)
class NodeLimit:
    nodes: int
    cure: str

    @classmethod
    def of(cls, cluster: Cluster) -> "NodeLimit":
        settings, jvm = cluster.context.getConf(), cluster.context._jvm
        in_bytes = jvm.org.apache.spark.network.util.JavaUtils.byteStringAsBytes
        results = in_bytes(settings.get("spark.driver.maxResultSize", "1g")) or math.inf
        heap = jvm.java.lang.Runtime.getRuntime().maxMemory()
        limits = {
            "Run the driver on a machine with more memory": memory_bytes() / _BYTES_A_NODE,
            "Raise spark.driver.memory": heap / _COPIES_OF_RESULTS / _RESULT_BYTES_A_NODE,
            "Raise spark.driver.maxResultSize": results / _RESULT_BYTES_A_NODE,
            "Search one part of it at a time": _MOST_NODES,
        }
        cure = min(limits, key=limits.__getitem__)
        return cls(int(limits[cure]), cure)

    def enforce(self, nodes: int) -> None:
        if nodes > self.nodes:
            raise InputError(
                f"The graph has at least {nodes:,} nodes, and the limit is {self.nodes:,}, because "
                f"Spark's driver holds some state for each. {self.cure}, or narrow the graph."
            )


def edge_budget(search: Search, node_count: int) -> int:
    """About how many edges the driver collects for this search."""
    tens = math.ceil(search.group_count / USUAL_TOP)
    return min(
        _EDGES_FOR_TEN_GROUPS * tens, _EDGES_FOR_ALL_GROUPS + _MORE_EDGES_A_NODE * node_count
    )
