"""However an edge list is written, it gives the clean file's graph."""

import bz2
import gzip
import io
import lzma

import pytest

from dcks_neo4j import read_graph
from tests.sources.files.support import TRIANGLE, WEIGHTED, cases, edges, names

CLEAN = "source,target,weight\na,b,1.5\nb,c,2\nc,a,1250.25\n"


@pytest.mark.parametrize(
    "content",
    **cases(
        csv="a,b\nb,c\nc,a\n",
        tsv="a\tb\nb\tc\nc\ta\n",
        spaces="a b\nb c\nc a\n",
        pipes="a|b\nb|c\nc|a\n",
        no_last_line_feed="a,b\nb,c\nc,a",
        aligned="  a    b\n  b    c  \n  c  a\n",
        tabs_and_spaces="a\tb\nb c\nc \t a\n",
        aligned_with_tabs="a\t\tb\nb\t\tc\nc\t\ta\n",
        trailing_space="a b \nb c \nc a \n",
        padded="a, b\n b ,c\nc,\xa0a\n",
        quoted='"a","b"\n"b","c"\n"c","a"\n',
        padded_quotes='"a", "b"\n"b", "c"\n"c", "a"\n',
        quoted_with_spaces='"a" "b"\n"b" "c"\n"c" "a"\n',
        trailing_commas="a,b,\nb,c,\nc,a,\n",
        some_trailing_commas="a,b\nb,c,,\nc,a\n",
        snap="# Graph: x.txt\n# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\na\tb\nb\tc\nc\ta\n",
        konect="% sym unweighted\n% 3 3 3\na b\nb c\nc a\n",
        konect_with_times="% asym positive\na b 1 1200\nb c 1 1300\nc a 1 1400\n",
        comments_between='a b\n# a "remark\nb c\n% more, and more\nc a\n#end\n',
        networkx="a b {}\nb c {'weight': 3, 'x': 1}\nc a {}\n",
        title="My network\n\na,b\nb,c\nc,a\n",
        title_in_words="Friends from home to school\na b\nb c\nc a\n",
        weights_ignored="a b 5\nb c oops\nc a 7\n",
        some_weights="a b\nb c 2\nc a\n",
        other_delimiter_in_a_later_column="a,b,x;y\nb,c,x;y\nc,a,x;z\n",
        neo4j_admin=":START_ID,role,:END_ID,:TYPE\na,x;y,b,KNOWS\nb,,c,KNOWS\nc,,a,KNOWS\n",
        neo4j_admin_one_id_space="p:START_ID(P),q:END_ID(P)\na,b\nb,c\nc,a\n",
        pandas_index=",source,target\n0,a,b\n1,b,c\n2,c,a\n",
        columns_in_front="id,date,payer,payee\n1,2024-01-01,a,b\n2,2024-01-02,b,c\n3,,c,a\n",
        dates_called_start_and_end="user,friend,start_date,end_date\na,b,1,2\nb,c,1,2\nc,a,1,2\n",
        short_rows="source,target,note,tag\na,b\nb,c,hello\nc,a,x,y\n",
        note_over_lines='source,target,note\na,b,"one\n# two\nthree"\nb,c,\nc,a,5" disk\n',
    ),
)
def test_unweighted_form(read, content):
    assert edges(read(content)) == TRIANGLE


@pytest.mark.parametrize(
    "content",
    **cases(
        clean=CLEAN,
        gzip=gzip.compress(CLEAN.encode()),
        gzip_in_parts=gzip.compress(CLEAN[:30].encode()) + gzip.compress(CLEAN[30:].encode()),
        bzip2=bz2.compress(CLEAN.encode()),
        xz=lzma.compress(CLEAN.encode()),
        byte_order_mark=CLEAN.encode("utf-8-sig"),
        utf16=CLEAN.encode("utf-16"),
        utf16_big_endian=("\ufeff" + CLEAN).encode("utf-16-be"),
        utf16_unmarked=CLEAN.encode("utf-16-le"),
        utf32=CLEAN.encode("utf-32"),
        excel_unicode_text=CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
        code_page_in_a_comment=("# Zo\xeb\n" + CLEAN).encode("cp1252"),
        crlf=CLEAN.replace("\n", "\r\n"),
        cr=CLEAN.replace("\n", "\r"),
        doubled_cr=CLEAN.replace("\n", "\r\r\n"),
        ctrl_z=CLEAN + "\x1a",
        decimal_commas=CLEAN.replace(",", ";").replace(".", ","),
        decimal_commas_and_tabs=CLEAN.replace(",", "\t").replace(".", ","),
        decimal_commas_and_spaces=CLEAN.replace(",", " ").replace(".", ","),
        quoted_decimal_commas='source,target,weight\na,b,"1,5"\nb,c,2\nc,a,"1.250,25"\n',
        thousands=CLEAN.replace("1250.25", '"1,250.25"'),
        spaced_thousands="source;target;weight\na;b;1,5\nb;c;2\nc;a;1\xa0250,25\n",
        exponents=CLEAN.replace("1250.25", "1.25025E+3"),
        excel_hint="sep=;\n" + CLEAN.replace(",", ";"),
        blank_rows="\n\n" + CLEAN.replace("\nb", "\n\n  \n,,\nb") + '"","",""\n\n',
        title="Payments in March\n" + CLEAN,
        year_as_title="2024\n" + CLEAN,
        padded_title="Payments,,\n,,\n" + CLEAN,
        titles_as_wide_as_the_table="Payments,March,2024\nExported,today,\n" + CLEAN,
        capitals=CLEAN.replace("source,target,weight", "SOURCE, Target ,Weight"),
        header_in_a_comment="# " + CLEAN,
        header_in_a_tight_comment="#" + CLEAN,
        header_again=CLEAN.replace("\nc,a", "\n\ufeffsource, target, weight\nc,a"),
        gephi="Source,Target,Type,Id,Label,Weight\n"
        "a,b,Directed,0,,1.5\nb,c,Directed,1,,2\nc,a,Directed,2,x,1250.25\n",
        typed_header=CLEAN.replace("source,target,weight", ":START_ID,:END_ID,weight:float"),
    ),
)
def test_weighted_form(read, content):
    assert edges(read(content, weight="weight")) == WEIGHTED


@pytest.mark.parametrize(
    "content",
    **cases(
        spaces="a b 1.5\nb c 2\nc a 1250.25\n",
        semicolons="a;b;1,5\nb;c;2,0\nc;a;1250,25\n",
        decimal_commas_and_spaces="a b 1,5\nb c 2,0\nc a 1250,25\n",
        header=CLEAN,
    ),
)
@pytest.mark.parametrize("position", ["3", 3])
def test_weight_by_position(read, content, position):
    assert edges(read(content, weight=position)) == WEIGHTED


@pytest.mark.parametrize(("source", "target"), [("wer", "wem"), ("WER", "wem"), ("2", "4"), (2, 4)])
def test_ends_by_name_or_position(read, source, target):
    content = "Konten\nnr,wer,betrag,wem\n1,a,1.5,b\n2,b,2,c\n3,c,1250.25,a\n"
    assert edges(read(content, source=source, target=target, weight="betrag")) == WEIGHTED


@pytest.mark.parametrize("delimiter", [",", ";", "\t"])
def test_names_may_hold_spaces(read, delimiter):
    content = "New York,Los Angeles\nLos Angeles,San Jose\n".replace(",", delimiter)
    assert names(read(content)) == ["Los Angeles", "New York", "San Jose"]


def test_names_may_hold_commas_between_semicolons(read):
    assert names(read("Lee, Al;Ito, Bo\nIto, Bo;Kim, Cy\n")) == ["Ito, Bo", "Kim, Cy", "Lee, Al"]


def test_a_delimiter_between_quotes_is_none(read):
    assert names(read('"Lee, Al" "Ito, Bo"\n"Ito, Bo" "Kim"\n')) == ["Ito, Bo", "Kim", "Lee, Al"]


@pytest.mark.parametrize(("given", "actual"), [(":", ":"), ("tab", "\t"), ("space", "  ")])
def test_given_delimiter(read, given, actual):
    assert edges(read("a,b\nb,c\nc,a\n".replace(",", actual), delimiter=given)) == TRIANGLE


@pytest.mark.parametrize(("encoding", "name"), [("cp1252", "Zo\xeb"), ("cp1251", "\u042f\u043d")])
def test_given_code_page(read, encoding, name):
    assert name in names(read(f"from,to\nal,{name}\n".encode(encoding), encoding=encoding))


def test_hashtags_are_names(read):
    assert names(read("#java,#go\n#go,#rust\n#rust,#java\n")) == ["#go", "#java", "#rust"]
    assert names(read("from,to\nal,#go\n#go,bo\nbo,al\nbo,cy\n")) == ["#go", "al", "bo", "cy"]


def test_a_commented_out_edge_is_settled_by_the_caller(read, refusal):
    content = "1 2\n2 3\n#3 4\n3 1\n"
    assert "Line 3 ('#3 4') could be a comment or an edge" in refusal(content)
    assert names(read(content, comments=True)) == ["1", "2", "3"]
    assert "#3" in names(read(content, comments=False))


def test_a_comment_in_the_shape_of_an_edge_is_announced(read, caplog):
    assert names(read("from,to\nal,bo\n# 1,bo\n")) == ["al", "bo"]
    assert "Line 3 ('# 1,bo') was skipped as a comment" in caplog.text


def test_a_row_of_quotes_as_names_is_not_blank(read):
    assert edges(read('from,to\n"",""\n"""",""""""\n')) == {('"', '""')}


def test_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert edges(read_graph("-")) == TRIANGLE


def test_irregular_rows_far_beyond_the_sample(read):
    rows = [f"{node} {node + 1}" for node in range(400_000)]
    rows[350_000] = "  350000 \t 350001 "
    rows.insert(390_000, "# a remark")
    graph = read("\n".join(rows))
    assert (graph.node_count, graph.edge_count) == (400_001, 400_000)
    assert (graph.target - graph.source == 1).all()
