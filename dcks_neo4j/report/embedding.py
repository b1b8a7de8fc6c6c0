"""Puts data into the page, for assets/embedded.js to read."""

import base64
import gzip
import json

from .markup import Markup, tag


def embedded(data: object, *, packed: bool = False, **attributes: object) -> Markup:
    """Return an element that holds `data` as JSON or, if `packed`, as gzipped JSON in base64."""
    text = json.dumps(data, separators=(",", ":"))
    if packed:
        text = base64.b64encode(gzip.compress(text.encode(), compresslevel=3, mtime=0)).decode()
    # No name can end the script element, or start a comment in it, once "<" is escaped.
    content = Markup(text.replace("<", "\\u003c"))
    return tag("script", content, type=f"application/{'gzip' if packed else 'json'}", **attributes)
