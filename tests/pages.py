"""Extracts the examples from a page of the manual, so that tests can run them."""

import re
import shlex
from pathlib import Path

ROOT = Path(__file__).parent.parent

_FENCE_OR_HEADING = re.compile(
    r"^```(?P<language>\w*)\n(?P<code>.*?)^```$|^(?P<level>#+) (?P<title>[^\n]*)",
    re.MULTILINE | re.DOTALL,
)


def blocks(page, language, under=None):
    """The fenced blocks in `language` of a page such as "docs/reference/cli.md", in order.

    With `under`, only those below that heading and its subheadings. Finding none is an error,
    so that a test of examples cannot pass by running nothing.
    """
    found, headings = [], {}
    for match in _FENCE_OR_HEADING.finditer((ROOT / page).read_text(encoding="utf-8")):
        if match["level"]:
            level = len(match["level"])
            headings = {depth: title for depth, title in headings.items() if depth < level}
            headings[level] = match["title"]
        elif match["language"] == language and (under is None or under in headings.values()):
            found.append(match["code"])
    assert found, f"{page} has no {language} block" + (f" under {under!r}" if under else "")
    return found


def commands(page, under=None, program="dcks"):
    """The arguments of each call of `program` in the page's `sh` blocks."""
    text = "".join(blocks(page, "sh", under)).replace("\\\n", " ")
    lines = [line for line in text.splitlines() if line.startswith(f"{program} ")]
    assert lines, f"{page} never calls {program}"
    return [shlex.split(line, comments=True)[1:] for line in lines]
