import pytest

from dcks_neo4j.database.naming import Card, tell_apart


def card(label, number=1, /, **properties):
    return Card(f"4:db:{number}", (label,), properties, (label,))


@pytest.mark.parametrize(
    ("node", "name"),
    [
        (card("Client", id=7, name="Ann"), "Ann"),
        (card("Client", id=7, name=" "), "7"),
        (card("Client", id=7, countryName="Peru"), "7"),
        (card("Client", id=7, clientName="Ann"), "Ann"),
        (card("User", id=7, screen_name="ann"), "ann"),
        (card("Person", firstName="Ann", lastName="Lee", id=7), "Ann Lee"),
        (card("Person", name="Ann Lee", surname="Lee"), "Ann Lee"),
        (card("Phone", carrier="Acme", number=5550100), "5550100"),
        (card("Location", address="1 High St", postcode="WN3"), "1 High St"),
        (card("IP", country="PE", ip="192.0.2.1"), "192.0.2.1"),
        (card("Card", id="ab12" * 8, cardNumber="4000"), "4000"),
        (card("Crime", id="ab12" * 16, type="Burglary"), "Burglary ab12ab12…"),
        (card("Crime", id="ab12" * 16), "ab12" * 16),
        (card("Tag", text="graphs"), "graphs"),
        (card("Payment", amount=5), "4:db:1"),
    ],
)
def test_a_node_is_called_by_its_most_telling_property(node, name):
    assert node.name == name


def test_twins_never_take_the_name_of_another_node():
    cards = [card("A", 1, name="x"), card("B", 2, name="x"), card("A", 3, name="x (A)")]
    assert tell_apart(cards, [one.name for one in cards]) == ["x (#1)", "x (#2)", "x (A)"]
