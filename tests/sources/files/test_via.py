import pytest

from tests.sources.files.support import edges, names, notes

LOGINS = """account,device,ip,friend
ana,d1,10.0.0.1,dev
ana,d1,10.0.0.2,dev
ben,d1,10.0.0.1,dev
cleo,d1,,ana
dev,, ,eli
eli,,d1,dev
"""
BOTH = {"source": "account", "via": ["device", "ip"]}


def test_nodes_are_joined_by_how_many_values_they_share(read):
    graph = read(LOGINS, **BOTH)
    assert edges(graph) == {("ana", "ben"): 2, ("ana", "cleo"): 1, ("ben", "cleo"): 1}
    assert names(graph) == ["ana", "ben", "cleo", "dev", "eli"]
    assert graph.columns == {"source": "account", "via": "device, ip"}
    assert graph.sharing.links.middles.captions([0, 1]) == [("device", "d1"), ("ip", "10.0.0.1")]


def test_columns_by_position(read):
    assert edges(read("1,7\n2,7\n3,8\n", source=1, via=2)) == {("1", "2"): 1}


def test_a_target_adds_direct_edges(read):
    joined = edges(read(LOGINS, target="friend", **BOTH))
    assert (joined["ana", "cleo"], joined["ana", "dev"]) == (2, 1)


def test_a_value_that_too_many_have_is_skipped(read):
    graph = read(LOGINS, max_shared=2, **BOTH)
    assert edges(graph) == {("ana", "ben"): 1}
    assert "device 'd1' (3 members)" in notes(graph)


def test_values_and_nodes_can_be_left_out(read):
    assert edges(read(LOGINS, exclude="device:d1", **BOTH)) == {("ana", "ben"): 1}
    assert edges(read(LOGINS, exclude=["ben"], **BOTH)) == {("ana", "cleo"): 1}
    assert edges(read("a,b\na,c\na,d\nb,c\n", max_degree=2)) == {("b", "c")}


def test_a_null_joins_nobody_and_a_placeholder_is_pointed_out(read):
    graph = read("who,phone\na,NA\nb,NA\nc,unknown\nd,unknown\n", source="who", via="phone")
    assert edges(graph) == {("c", "d"): 1}
    assert "'NA' was taken for a missing value" in notes(graph)
    assert "exclude='phone:unknown'" in notes(graph)


def test_a_weight_belongs_to_the_shared_value(read, refusal):
    content = "who,deal,sum\na,1,50\nb,1,50\na,2,7\nb,2,7\nc,,1\nd,,2\n"
    options = {"source": "who", "via": "deal", "weight": "sum"}
    assert edges(read(content, **options)) == {("a", "b"): 57}
    assert "Line 5 (" in refusal(content.replace("b,2,7", "b,2,8"), **options)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"via": "device"}, "needs source"),
        ({"source": "account", "via": "devise"}, "Did you mean 'device'?"),
        ({"source": "account", "via": "account"}, "holds nodes"),
        ({"exclude": "d1", **BOTH}, "'device:d1' or 'ip:d1'"),
        ({"bipartite": True, **BOTH}, "Leave out bipartite"),
    ],
)
def test_mistakes(refusal, options, expected):
    assert expected in refusal(LOGINS, **options)


def test_a_row_without_a_target_still_shares_its_values(read):
    graph = read("who,ip,friend\na,1,\nb,1,c\n", source="who", target="friend", via="ip")
    assert edges(graph) == {("a", "b"): 1, ("b", "c"): 1}
    assert not graph.notes


def test_the_case_of_values_is_folded_too(read):
    graph = read("who,mail\na,X@y.org\nb,x@Y.org\n", source="who", via="mail", fold_case=True)
    assert edges(graph) == {("a", "b"): 1}


def test_an_excluded_value_counts_towards_no_limit_and_needs_no_one_weight(read):
    content = "who,ip,w\na,1,5\nb,1,5\n" + "".join(f"u{n},proxy,{n}\n" for n in range(9))
    options = {"source": "who", "via": "ip", "weight": "w", "max_relationships": 20}
    assert edges(read(content, exclude="proxy", **options)) == {("a", "b"): 5}
