"""Building HTML in which everything is text unless it is marked as markup."""

from collections.abc import Iterable
from html import escape


class Markup(str):
    """HTML that is safe to insert as it is."""


def tag(name: str, *children: object, **attributes: object) -> Markup:
    """An element. `class_` and `data_x` stand for `class` and `data-x`; None leaves a part out."""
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
