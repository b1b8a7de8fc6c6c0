"""What only the text of a user's query shows: that it returns ids, and where its time is from."""

import re

from ..dialect import QUOTED
from ..labels import QUOTED_NAME, unquoted
from ..statements import Cypher, statement

_END_COLUMN = r"\bAS\s+`?(?:source|target)\b"
_CLAUSE = r"\b(?:MATCH|RETURN|WITH|UNION|CALL|UNWIND)\b"
# The ways to give source or target a value without AS.
_OTHER_BINDING = rf"\b(?:YIELD|LET|FOR)\b(?:(?!{_CLAUSE}|\bWHERE\b).)*"
_NAME = rf"\w+|{QUOTED_NAME}"
# Tells the id of a node from any other value. `with_nodes_for_ids` sees to it for id().
_IS_OF_A_NODE = {"id": "{} IS :: INTEGER NOT NULL", "elementId": "NOT {} STARTS WITH '5:'"}
_FLAGS = re.IGNORECASE | re.DOTALL


def returned_ids(body: str) -> Cypher | None:
    """Return "id" or "elementId" if the query returns that as every source and target.

    Otherwise return None. Only the query's text can show this: a returned 7 might be a node's id or
    its account number, and taking one for the other would label the wrong node.
    """
    code = _without_strings(body)
    ends = len(re.findall(_END_COLUMN, code, _FLAGS))
    if ends < 2 or _has_another_origin(code):
        return None
    found = (name for name in _IS_OF_A_NODE if ends == len(_end_calls(name, code)))
    return next(map(Cypher, found), None)


def with_nodes_for_ids(body: str) -> tuple[Cypher, Cypher]:
    """Return the query to run, and the Cypher that then turns the ids that it returns into nodes.

    Nodes and relationships are numbered separately, so an id alone does not say which it is of. If
    the query only returns the ids, it is rewritten to return nodes as they are. If it also uses
    them, it is rewritten to give a relationship's id as a float, which compares and sorts the same.
    """
    function = returned_ids(body)
    if function is None:
        return Cypher(body), Cypher()
    code = _without_strings(body)
    calls, ends = _calls(function, code), re.findall(r"\b(?:source|target)\b", code)
    if len(calls) == len(ends) == len(_end_calls(function, code)):
        return _rewritten(body, calls, f"{{0}} ELSE {function}({{0}})"), Cypher()
    tests = {
        f"{end}_is_node": Cypher(_IS_OF_A_NODE[function].format(f"{end}Id"))
        for end in ("source", "target")
    }
    lookup = statement("pull/query_lookup", identity=function, **tests)
    marked = _rewritten(body, calls, "id({0}) ELSE toFloat(id({0}))")
    return marked if function == "id" else Cypher(body), lookup


def time_property(body: str, column: str) -> str | None:
    """The property that the column returns, if it is plainly one of a relationship."""
    code, found = _without_strings(body), set[str | None]()
    for alias in re.finditer(rf"\bAS\s+({_NAME})", code, _FLAGS):
        if unquoted(alias[1]) == column:
            source = re.search(rf",\s*(\w+)\.({_NAME})\s*$", code[: alias.start()])
            is_plain = source and re.search(rf"-\s*\[\s*{source[1]}\b", code)
            found.add(unquoted(source[2]) if source and is_plain else None)
    return found.pop() if len(found) == 1 else None


def _has_another_origin(code: str) -> bool:
    """Whether a source or a target that YIELD or the like gives may be returned as it is."""
    for binding in re.finditer(_OTHER_BINDING, code, _FLAGS):
        rest = re.split(r"\bUNION\b", code[binding.end() :], flags=_FLAGS)[0]
        for name in re.findall(r"(?<![.$])\b(?:source|target)\b", binding[0]):
            if not re.search(rf"\b(?i:AS)\s+`?{name}\b", rest):
                return True
    return False


def _calls(function: str, code: str) -> set[tuple[int, int]]:
    """Where the query calls the function for a source or a target, or repeats such a call."""
    places = set[tuple[int, int]]()
    for call in _end_calls(function, code):
        # After an aggregation, ORDER BY and WHERE may use id(a) only as it was returned.
        clause = re.compile(_CLAUSE, _FLAGS).search(code, call.end())
        same = re.compile(rf"(?<![\w.])(?i:{function})\s*\(\s*{re.escape(call[2].strip())}\s*\)")
        repeats = same.finditer(code, call.start(1), clause.start() if clause else len(code))
        places.update(repeat.span() for repeat in repeats)
    return places


def _rewritten(body: str, calls: set[tuple[int, int]], branches: str) -> Cypher:
    """Replace each call by a CASE on whether its argument, {0} in `branches`, is a node."""
    for start, end in sorted(calls, reverse=True):
        one = body[start:end].partition("(")[2][:-1].strip()
        body = (
            f"{body[:start]}CASE WHEN {one} IS :: NODE THEN {branches.format(one)} END{body[end:]}"
        )
    return Cypher(body)


def _end_calls(function: str, code: str) -> list[re.Match[str]]:
    start = r"(?:\b(?:RETURN|WITH|DISTINCT)\s|,)\s*"
    return list(re.finditer(rf"{start}({function}\s*\(([^()]*)\))\s*{_END_COLUMN}", code, _FLAGS))


def _without_strings(body: str) -> str:
    """Blank out what is inside strings. Every character keeps its place."""

    def blanked(found: re.Match[str]) -> str:
        return found[0] if found[0].startswith("`") else "'".ljust(len(found[0]) - 1) + "'"

    return re.sub(QUOTED, blanked, body, flags=re.DOTALL)
