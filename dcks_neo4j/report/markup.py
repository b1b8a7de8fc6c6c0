"""Builds HTML, and escapes every string that is not marked as `Markup`."""

from collections.abc import Iterable
from html import escape


class Markup(str):
    """HTML that is safe to insert as it is."""


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """Build an HTML element. Children and attributes that are None are left out.

    The keywords `class_` and `data_x` become the attributes `class` and `data-x`.
    """
    spelled = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
        for key, value in attributes.items()
        if value is not None
    )
    return Markup(f"<{name}{spelled}>{joined(children)}</{name}>")


def joined(children: Iterable[object]) -> Markup:
    return Markup(
        "".join(
            child if isinstance(child, Markup) else escape(str(child))
            for child in children
            if child is not None
        )
    )


def row(*cells: object, **attributes: object) -> Markup:
    return tag("tr", *(tag("td", cell) for cell in cells), **attributes)


def table(headings: Iterable[str], rows: Iterable[Markup], class_: str) -> Markup:
    head = tag("tr", *(tag("th", heading, scope="col") for heading in headings))
    return tag("table", tag("thead", head), tag("tbody", *rows), class_=class_)
