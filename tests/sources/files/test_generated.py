"""Files that nobody thought of."""

import csv
import io
from contextlib import suppress

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from dcks_neo4j import InputError
from tests.sources.files.support import edges

# Each example overwrites the one file, so the fixture may be shared.
examples = settings(
    max_examples=250,
    deadline=None,
    derandomize=True,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
awkward_names = st.text("ab07 ,;|\"'.\xe9\u4e2d", min_size=1, max_size=5).filter(
    lambda name: name == name.strip()
)
FRAGMENTS = [
    *[b"a", b"1", b"07", b"1.5", b"source", b"target", b"#", b"%", b'"', b"\xe9", b"\xc3\xa9"],
    *[b",", b",", b";", b" ", b"\t", b"\n", b"\n", b"\r", b"a,b\n", b"1 2 3\n", b"% bip\n"],
]


@examples
@given(
    pairs=st.lists(st.lists(awkward_names, min_size=2, max_size=2, unique=True), min_size=1),
    delimiter=st.sampled_from(",;\t| "),
    quoting=st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    line_end=st.sampled_from(["\n", "\r\n", "\r", "\n\n", "\n \n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_whatever_csv_writes_is_read_back(read, pairs, delimiter, quoting, line_end, encoding):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, quoting=quoting)
    writer.writerows([["source", "target"], *pairs])
    content = text.getvalue().replace("\r\n", line_end).encode(encoding)
    assert edges(read(content)) == {tuple(sorted(pair)) for pair in pairs}


@examples
@given(
    fragments=st.lists(st.sampled_from(FRAGMENTS), max_size=25),
    options=st.sampled_from([{}, {"weight": 3}, {"header": True}, {"header": False}]),
    name=st.sampled_from(["edges.txt", "edges.txt", "edges.mtx"]),
)
def test_rubbish_gives_a_sound_graph_or_an_input_error(read, fragments, options, name):
    with suppress(InputError):
        assert all(all(pair) for pair in edges(read(b"".join(fragments), name, **options)))
