"""Builds HTML, and escapes every string that is not marked as `Markup`."""

from collections.abc import Iterable
from functools import cache
from html import escape


class Markup(str):
    """HTML that is safe to insert as it is."""


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """Build an HTML element. Children and attributes that are None are left out.

    The keywords `class_` and `data_x` become the attributes `class` and `data-x`.
    """
    opening = name
    for key, value in attributes.items():
        if value is not None:
            opening += f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
    return Markup(f"<{opening}>{''.join(map(_spelled, children))}</{name}>")


def joined(children: Iterable[object]) -> Markup:
    return Markup("".join(map(_spelled, children)))


def row(*cells: object, **attributes: object) -> Markup:
    return tag("tr", Markup(f"<td>{'</td><td>'.join(map(_spelled, cells))}</td>"), **attributes)


def table(headings: Iterable[str], rows: Iterable[Markup], class_: str) -> Markup:
    return tag("table", _head(*headings), tag("tbody", *rows), class_=class_)


@cache
def _head(*headings: str) -> Markup:
    return tag("thead", tag("tr", *(tag("th", heading, scope="col") for heading in headings)))


def _spelled(child: object) -> str:
    if isinstance(child, Markup):
        return child
    return "" if child is None else escape(str(child))
