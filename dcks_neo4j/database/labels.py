"""Reads label expressions such as `Entity&!Super`. Only the quoted names in them become Cypher."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..errors import InputError
from .statements import Cypher, quote

QUOTED_NAME = r"`(?:[^`]|``)+`"
_TOKEN = re.compile(rf"{QUOTED_NAME}|[&|!():%`]|[^&|!():%`]+")
_DEEPEST = 50

Require = Callable[[str, bool], None]


@dataclass(frozen=True)
class LabelFilter:
    """The nodes that a projection's labels select. The default selects all."""

    expression: str = ""
    # Every selected node has at least one of these labels. Empty if there is no such list, as for
    # `!Super`.
    cover: tuple[str, ...] = ()
    # Whether every node with a label in `cover` is selected. If so, Neo4j's count store can count
    # them.
    exact: bool = True

    @property
    def pattern(self) -> Cypher:
        """The text that follows a variable in a pattern: ":`A`|`B`", or nothing for all nodes."""
        return Cypher(f":{self.expression}" if self.expression else "")

    @property
    def kind(self) -> "LabelFilter":
        """The nodes that are like the selected ones: all accounts, for `Account&!Closed`."""
        return LabelFilter.any_of([*map(LabelFilter.label, self.cover)]) if self.cover else self

    @classmethod
    def label(cls, name: str) -> "LabelFilter":
        return cls(quote(name), (name,))

    @classmethod
    def any_of(cls, filters: Sequence["LabelFilter"]) -> "LabelFilter":
        if not all(one.expression for one in filters):
            return cls()
        cover = tuple(dict.fromkeys(label for one in filters for label in one.cover))
        return cls(
            "|".join(one.expression for one in filters),
            cover if all(one.cover for one in filters) else (),
            all(one.exact for one in filters),
        )

    @classmethod
    def all_of(cls, filters: Sequence["LabelFilter"]) -> "LabelFilter":
        if len(filters) == 1:
            return filters[0]
        cover = min((one.cover for one in filters if one.cover), key=len, default=())
        return cls("&".join(one.expression for one in filters), cover, exact=False)


def unquoted(name: str) -> str:
    return name[1:-1].replace("``", "`") if re.fullmatch(QUOTED_NAME, name) else name


def parse(text: str, require: Require) -> LabelFilter:
    """Parse a label expression, with Cypher's operators & | ! % and brackets.

    `require` is called with each name and whether it is negated. It may refuse an unknown name.
    """
    return _Parser(text, require).whole()


class _Parser:
    """Recursive descent, with Cypher's precedence: ! binds before &, and & before |."""

    def __init__(self, text: str, require: Require) -> None:
        self._text, self._require, self._negated = text, require, False
        self._tokens = [token.strip() for token in _TOKEN.findall(text) if token.strip()]

    def whole(self) -> LabelFilter:
        self._take(":")
        found = self._alternatives(0)
        if self._tokens:
            raise self._mistake("& or |")
        return found

    def _alternatives(self, depth: int) -> LabelFilter:
        terms = [self._conjunction(depth)]
        while self._take("|"):
            self._take(":")
            terms.append(self._conjunction(depth))
        return LabelFilter.any_of(terms)

    def _conjunction(self, depth: int) -> LabelFilter:
        factors = [self._factor(depth)]
        while self._take("&") or self._take(":"):
            factors.append(self._factor(depth))
        return LabelFilter.all_of(factors)

    def _factor(self, depth: int) -> LabelFilter:
        if depth > _DEEPEST:
            raise self._mistake("a name")
        if self._take("!"):
            self._negated = not self._negated
            inner = self._factor(depth + 1)
            self._negated = not self._negated
            return LabelFilter("!" + inner.expression, exact=False)
        if self._take("%"):
            return LabelFilter("%", exact=False)
        if self._take("("):
            inner = self._alternatives(depth + 1)
            if not self._take(")"):
                raise self._mistake(")")
            return LabelFilter(f"({inner.expression})", inner.cover, inner.exact)
        if not self._tokens or self._tokens[0] in tuple("&|):`"):
            raise self._mistake("a name")
        name = unquoted(self._tokens.pop(0))
        self._require(name, self._negated)
        return LabelFilter.label(name)

    def _take(self, token: str) -> bool:
        found = self._tokens[:1] == [token]
        if found:
            del self._tokens[0]
        return found

    def _mistake(self, expected: str) -> InputError:
        place = f"before {self._tokens[0]!r}" if self._tokens else "at its end"
        return InputError(
            f"{self._text!r} is neither a name in the database nor an expression: it needs "
            f"{expected} {place}. An expression looks like 'Entity&!Super' or 'Person|Company'."
        )
