"""Keys of Neo4j's Graph Data Science library: a few are accepted, and the rest get advice."""

from collections.abc import Mapping
from typing import Any

from ..errors import InputError

_DROP = "Leave it out:"
_WRITE = "Call dcks.write with writeLabel, and writeProperty for each member's group."
_LINK = "Call dcks.write with writeLabel, and writeGroups to link the members to a group node."
_INSTEAD = {
    "graphName": (
        "There is no graph catalog: each call reads the database itself. Leave the name out, and "
        "give one map that says what to project, as in "
        "{nodeLabels: ['Account'], relationshipTypes: ['PAID']}."
    ),
    "nodeProjection": "Write nodeLabels, with a label or a list of them.",
    "relationshipProjection": "Write relationshipTypes, with a type or a list of them.",
    "nodeQuery": "Write one query that returns source and target; its rows give the nodes.",
    "relationshipQuery": "Write query, returning source, target and optionally weight.",
    "nodeFilter": "Write nodeLabels, which takes expressions such as 'A&!B', or exclude.",
    "relationshipFilter": "Write a query with a WHERE, returning source and target.",
    "relationshipProperties": "Write relationshipWeightProperty, with the one that is the weight.",
    "weightProperty": "Write relationshipWeightProperty.",
    "defaultValue": "Write defaultWeight.",
    "nodeProperties": f"{_DROP} only keyProperty, which names the nodes, is read from them.",
    "seedProperty": "Call dcks.write with stable: true, which keeps the numbers in writeProperty.",
    "mutateProperty": _WRITE,
    "mutateRelationshipType": _LINK,
    "writeRelationshipType": _LINK,
    "sourceNode": "Write around, to find the group that a node belongs to.",
    "sourceNodes": "Write around, to find the group that these nodes belong to.",
    "minCommunitySize": "Write k as a range of sizes, such as '10..200'.",
    "minComponentSize": "Write k as a range of sizes, such as '10..200'.",
    "topK": "Write top for the number of groups, and k for their size.",
    "topN": "Write top.",
    "degreeCutoff": "Write maxDegree to leave out busy nodes; sparse ones need no cutoff.",
    "upperDegreeCutoff": "Write maxDegree.",
    "readConcurrency": "Write concurrency.",
    "writeConcurrency": "Write concurrency.",
    **dict.fromkeys(
        ("maxIterations", "maxLevels", "tolerance"), "Write timeLimit, in seconds, or leave it out."
    ),
    **dict.fromkeys(
        ("gamma", "theta", "includeIntermediateCommunities"),
        f"{_DROP} k, as one size or a range, sets the scale of the groups.",
    ),
    "consecutiveIds": f"{_DROP} groups are numbered from 1 already.",
    "sudo": f"{_DROP} the size limit is maxRelationships.",
    **dict.fromkeys(
        ("jobId", "logProgress", "validateRelationships", "inverseIndexedRelationshipTypes"),
        f"{_DROP} nothing takes its place.",
    ),
}


def instead_of(key: str) -> str | None:
    """What to write in place of a key of GDS, or None if it is no such key."""
    if key not in _INSTEAD:
        return None
    what = "A graph name" if key == "graphName" else repr(key)
    return f"{what} is for GDS, and has no meaning here. {_INSTEAD[key]}"


def without_orientation(given: Mapping[str, Any]) -> dict[str, Any]:
    """Every projection is undirected, so asking for that changes nothing."""
    values = dict(given)
    values.pop("undirectedRelationshipTypes", None)
    _require_undirected(values.pop("orientation", None))
    if isinstance(types := values.get("relationshipTypes"), dict):
        values["relationshipTypes"] = [_type_of(name, entry) for name, entry in types.items()]
    return values


def _type_of(name: str, entry: Any) -> Any:
    """Read one entry of a map such as {PAID: {orientation: 'UNDIRECTED'}}."""
    if not isinstance(entry, dict) or entry.keys() - {"type", "orientation"}:
        raise InputError(
            f"relationshipTypes takes only a type and an orientation for {name!r}. Write "
            f"relationshipTypes: [{name!r}], with relationshipWeightProperty and aggregation "
            "as keys of their own."
        )
    _require_undirected(entry.get("orientation"))
    return entry.get("type", name)


def _require_undirected(orientation: Any) -> None:
    if orientation is not None and str(orientation).upper() != "UNDIRECTED":
        raise InputError(
            f"The orientation {orientation!r} has no meaning here, since density ignores "
            "direction. Write 'UNDIRECTED', or leave it out."
        )
