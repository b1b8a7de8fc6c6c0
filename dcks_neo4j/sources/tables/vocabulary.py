"""Words that people put in headings, by what they say of the column."""


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


# Kinds of thing that a node can be.
THINGS = _set("""
    account actor address article artist author book business card character city client company
    course customer device disease drug email employee film gene group item member merchant movie
    order organization page paper patient person phone playlist post product project protein shop
    song store student supplier tag track user vendor
""")
# Roles that relate a node to another of the same kind, as `friend` does in `user,friend`.
PEERS = _set("""
    boss buyer child citation cited contact counterparty dest destination dst followed followee
    follower following follows friend from manager mentioned mentor neighbor neighbour node other
    parent partner peer receiver recipient reference referred referrer related reply seller sender
    similar source src supervisor target to vertex
""")
COLUMN_WORDS = THINGS | _set("""
    buyer column contact entity first follows friend id key left manager name neighbor neighbour
    node object other owner right second seller subject vertex
""")
WEIGHTS = _set("w weight amount value count score strength rating")
# `from_date` and `to_date` are not the ends of an edge, nor are `from_port` and `to_port`.
TIMES = _set("at date day epoch hour month step time timestamp ts valid week year")
PLACES = _set("balance lat latitude lng lon longitude port sport")
MEASURES = (
    WEIGHTS
    | PLACES
    | _set("""
    age cost distance duration fee freq frequency ordering price qty quantity rank sum total
""")
)
RELATIONS = _set("""
    edge interaction kind label link pred predicate property rel relation relationship type verb
""")
# Attributes that many nodes have in common, and that therefore do not identify one.
CATEGORIES = _set("""
    bank bic branch category city class country currency department region state status type
""")
ROW_LABELS = _set("index row edge unnamed date timestamp transaction txn")
