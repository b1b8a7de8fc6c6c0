"""A header is never silently read as an edge, nor an edge as a header."""

import pytest

from tests.sources.files.support import cases, edges, names

PEOPLE = "al,bo\nbo,cy\ncy,al\n"


@pytest.mark.parametrize(
    "header",
    [
        *["source,target", "From,To", "src,dst", "payer,payee", "from_account,to_account"],
        *["FromNodeId,ToNodeId", "node1,node2", "id_1,id_2", "user_a,user_b", "person,friend"],
    ],
)
def test_usual_headers_need_no_warning(read, caplog, header):
    assert names(read(f"{header}\n{PEOPLE}")) == ["al", "bo", "cy"]
    assert not caplog.messages


@pytest.mark.parametrize(
    "content",
    **cases(
        above_numbers="links,rechts\n1,2\n2,3\n",
        above_codes="kunde,laden\nK1,L7\nK2,L7\n",
        above_addresses="von,an\na@x.org,b@x.org\nb@x.org,c@x.org\n",
        above_weights="wer,wem,betrag\nal,bo,3\nbo,cy,4\n",
        letters="u,v\nal,bo\nbo,cy\n",
    ),
)
def test_other_headers_are_announced(read, caplog, content):
    assert read(content).node_count == 3
    assert "Line 1" in caplog.text
    assert "was read as a header" in caplog.text


@pytest.mark.parametrize(
    "content",
    **cases(
        names_that_come_again=PEOPLE,
        one_name_that_comes_again="zed,al\n" + PEOPLE,
        numbers="7,8\n1,2\n",
        counting_from_zero="0,1\n2,3\n",
        letters="a,b\nc,d\n",
        codes="n1,n2\nn3,n4\n",
        with_a_weight="zed,yan,3\nal,bo,4\n",
        with_an_unreadable_weight="al,bo,oops\nbo,cy,4\ncy,al,5\n",
        with_a_missing_weight="al,bo\nbo,cy,4\ncy,al,5\n",
        word_among_numbers="hub,1\n1,2\nhub,2\n",
        padded_numbers_and_na="007,NA\n7,NA\n",
        flow_network="source,target,5\nsource,a,2\na,target,1\n",
        nodes_called_node="node1,node2\nnode2,node3\n",
        alone="al,bo\n",
        alone_twice="al,bo\nal,bo\n",
        with_a_date="zed,yan,2024-01-01\nal,bo,2024-01-02\n",
        with_a_type="zed,yan,KNOWS\nal,bo,KNOWS\n",
    ),
)
def test_the_first_row_is_an_edge(read, content):
    first = tuple(sorted(content.splitlines()[0].split(",")[:2]))
    assert first in edges(read(content))


def test_a_name_may_come_again_much_later(read):
    content = "zed,yan\n" + "al,bo\n" * 20_000 + "bo,zed\n"
    assert ("yan", "zed") in edges(read(content))


def test_a_header_that_only_comes_again_whole_is_a_header(read):
    assert names(read("from,to\n" + "al,bo\n" * 20_000 + "from,to\nbo,cy\n")) == ["al", "bo", "cy"]


def test_an_edge_that_equals_the_header_is_kept(read):
    assert read("a,b\na,b\nb,c\n", header=True).edge_count == 2


def test_a_line_that_may_count_nodes_and_edges_is_announced(read, caplog):
    content = "4 3\n0 1\n1 2\n2 3\n"
    assert read(content).edge_count == 4
    assert "Line 1 ('4 3') was read as an edge" in caplog.text
    assert read(content, header=True).edge_count == 3


def test_a_node_may_be_called_what_a_column_is(read):
    assert names(read("source,target,amount\nal,target,5\n")) == ["al", "target"]


@pytest.mark.parametrize(
    "content",
    **cases(
        unknown_words="wer,wem\n" + PEOPLE,
        header_words_as_nodes="from,to\nto,be\nbe,from\n",
        numbered_nodes="node1,node2\nnode3,node4\n",
        pandas_numbers="0,1\n" + PEOPLE,
        half_numeric="zed,9\n1,2\n2,3\n",
        coincidence="word,synonym,similarity\nword,term,0.5\nbig,large,0.9\n",
    ),
)
def test_doubt_is_an_error_that_a_flag_settles(read, refusal, content):
    message = refusal(content)
    assert "Line 1" in message
    assert "header=True or header=False" in message
    assert read(content, header=False).edge_count == content.count("\n")
    assert read(content, header=True).edge_count == content.count("\n") - 1


def test_a_skipped_title_is_announced(read, caplog):
    read("\nWho knows whom\nfrom,to\n" + PEOPLE)
    assert "Line 2 ('Who knows whom') stands above the table" in caplog.text


def test_edges_above_header_words_are_not_titles(read):
    assert read("go,be\nbe,from\nfrom,to\nto,go\n").edge_count == 4
