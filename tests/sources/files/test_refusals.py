"""A file that cannot be read right gets a message with the cause, the line and the cure."""

import gzip

import pytest

from dcks_neo4j import InputError, read_graph
from tests.sources.files.support import cases

TABLE = "from,to,amount\nal,bo,1\nbo,cy,2\n"


@pytest.mark.parametrize(
    ("content", "expected"),
    **cases(
        empty=("", "no edges"),
        only_comments=("# nothing\n\n", "no edges"),
        only_a_header=("source,target\n", "no edges"),
        one_column=("al\nbo\n", "Line 1 ('al') has one column"),
        lone_name=("1 2\n2 3\n4\n3 1\n", "Line 3 ('4') has 1 column,"),
        no_row_with_both_ends=("from,to\nal,\n,bo\n", "Line 2 ('al,') has no node"),
        unquoted_comma=(TABLE + "Lee, Al,bo,3\n", "has 4 columns, and the table has 3"),
        unquoted_space=("a b\nb c\nNew York a\n", "Line 3 ('New York a') has 3 columns"),
        mostly_unquoted_spaces=("New York Rome\nNew York Oslo\nOslo Rome\n", "Line 3"),
        adjacency_list=("1 2 3 4\n2 3\n3 4 5\n4 5\n", "columns, and the table has"),
        open_quote=(TABLE + '"al,cy,3\ncy,di,4\n', "Line 4 ('\"al,cy,3') opens a quote"),
        open_quote_in_unused_cell=(TABLE + 'al,cy,"3\ncy,di,4\n', "Line 4"),
        two_open_quotes=(TABLE + 'al,cy,"x\ncy,di,y\ndi,ed,"z\n', "Line 4"),
        cut_short_in_a_quote=('"a","b"\n"b","c', "Line 2"),
        code_page=(
            (TABLE + "Zo\xeb,al,3\n").encode("cp1252"),
            "Line 4 ('Zo\ufffd,al,3') is not UTF",
        ),
        broken_utf16=(TABLE.encode("utf-16")[:-1], "Line 3 is not valid utf-16"),
        two_delimiters=("a,b;c\nb,c;d\n", "could be split at ';' or ','"),
        unknown_columns=("id,wer,wem\n1,al,bo\n2,bo,cy\n", "source= and target="),
        dates_first=("2024-01-01,al,bo\n2024-01-02,bo,cy\n", "source= and target="),
        two_pairs=("src_ip,dst_ip,src_mac,dst_mac\na,b,c,d\n", "source= and target="),
        from_and_to_dates=("who,firm,from,to\nal,x,2020-01-01,2021-01-01\n", "source= and"),
        cut_gzip=(gzip.compress(TABLE.encode())[:-6], "damaged or cut short"),
        workbook=(b"PK\x03\x04abc", "save the sheet as CSV"),
        binary=(TABLE.encode() + b"\0", "Line 4 has a NUL byte"),
        json=('{"nodes": [1, 2],\n"links": [1, 2]}', "is JSON"),
        gexf=('<?xml version="1.0"?>\n<gexf></gexf>', "XML other than GraphML"),
        dimacs=("c graph\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        graphviz=("graph G {\na -- b\nb -- c\n}\n", "Graphviz"),
    ),
)
def test_bad_file(refusal, content, expected):
    message = refusal(content)
    assert expected in message
    assert "edges.txt: " in message


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"weight": "amuont"}, "Did you mean 'amount'?"),
        ({"weight": "4"}, "the file has 3"),
        ({"weight": "0"}, "counted from 1"),
        ({"weight": "to"}, "holds nodes"),
        ({"weight": "amount", "header": False}, "has no header"),
        ({"source": "from"}, "together"),
        ({"source": "from", "target": "1"}, "the same column"),
        ({"default_weight": 1}, "weight"),
        ({"weight": 3, "default_weight": -1}, "-1"),
        ({"weight": 3, "aggregate": "mean"}, "'mean'"),
        ({"encoding": "klingon"}, "Unknown encoding"),
        ({"encoding": "hex"}, "Unknown encoding"),
        ({"delimiter": "::"}, "one ASCII character"),
        ({"decimal": ";"}, "decimal must be"),
        ({"key": "name"}, "source= and target="),
    ],
)
def test_bad_option(refusal, options, expected):
    assert expected in refusal(TABLE, **options)


def test_a_column_name_in_a_code_page_blames_the_encoding(refusal):
    content = "from,to,Gr\xf6\xdfe\nal,bo,1\n".encode("cp1252")
    assert "encoding=" in refusal(content, weight="Gr\xf6\xdfe")


@pytest.mark.parametrize(("name", "cause"), [("absent.csv", "No such file"), ("", "directory")])
def test_unreadable_path(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        read_graph(tmp_path / name)
