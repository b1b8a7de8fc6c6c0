"""Recognises file formats that cannot be read, so that the error can name the format."""

import re

from ...errors import InputError

_BINARY = {
    rb"PK\x03\x04": (
        "a zip archive, a Gephi project or a damaged workbook. Unpack it, or save the sheet as CSV"
    ),
    rb"ORC\x00|ORC\n|Obj\x01": "ORC or Avro. Write it as Parquet",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard. Unpack it first",
    rb"\x80[\x02-\x05]": "a Python pickle. Load it in Python, and search what it holds",
    rb"(RDX\d\n)?X\n\x00": "R's own data format. Save the edges with write.csv",
    rb"\x93NUMPY": "a NumPy array. Load it in Python, and search the array",
    rb"SQLite format 3": "an SQLite database. Export the table of edges as CSV",
}
_EXPORT = "Export the graph as CSV or GraphML"
_TEXT = {
    rb"\A\s*<(?s:.*?)xgmml": f"Cytoscape's XGMML. {_EXPORT}",
    rb"\A\s*<(\?xml|!DOCTYPE|html\b|gexf\b)": f"XML other than GraphML and GEXF. {_EXPORT}",
    rb'\A\s*(\{\s*"|\[\s*[\[{])': f"JSON. {_EXPORT}",
    rb"^p +[a-z]+ +\d+ +\d+ *\n(c.*\n)*[aen] +\d+ ": f"in DIMACS format. {_EXPORT}",
    rb"\A(/\*.*\*/)?\s*(strict\s+)?(di)?graph\b[^\n,;]*\{": f"in Graphviz format. {_EXPORT}",
    rb"\Anodedef>": f"in GUESS's GDF format. {_EXPORT}",
    rb"\Adl[\s,]+n ?=": f"in UCINET's DL format. {_EXPORT}",
    rb"\A\*node (data|properties)": f"in NetDraw's VNA format. {_EXPORT}",
    rb"\A\(tlp ": f"in Tulip's format. {_EXPORT}",
    rb"\A>>(graph|sparse)6<<": f"in graph6 or sparse6 format. {_EXPORT}",
    rb"\A# \S+\n(\S+( \S+)?\n){0,99}?(\S+)( \S+)?\n(\S+( \S+)?\n){0,99}# \3\n": (
        f"in LGL format. {_EXPORT}"
    ),
    rb"\A(:begin\n|(CREATE|MERGE|UNWIND) .*[({])": (
        "a Cypher script. Run it in Neo4j, and search the database"
    ),
    rb'\A"?\w+"?\n"?(\(.*\)<?-\[|\[\{|\{.*segments)': (
        "a list of paths from Neo4j. Return each relationship's ends instead, as in "
        "RETURN a.name, b.name"
    ),
    rb"\A[+\xe2].*[-\x90]{3}.*\n[|\xe2]": "a table drawn in characters. Export the result as CSV",
}


def refuse_binary(start: bytes) -> None:
    for signature, advice in _BINARY.items():
        if re.match(signature, start):
            raise InputError(f"The file is {advice}.")


def refuse_text(head: bytes) -> None:
    for signature, advice in _TEXT.items():
        if re.search(signature, head, re.I | re.M):
            raise InputError(f"The file is {advice}.")
