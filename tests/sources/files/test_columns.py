"""A guess at the columns is borne out by the values, or the caller is asked."""

import random

import pytest

from tests.sources.files.support import PAID, PAYMENTS, cases, edges, lines, notes

BANKS = {name: f"0{10 + at % 3}" for at, name in enumerate(sorted({n for p in PAID for n in p}))}
BANKED = [(a, b, w, BANKS[a], BANKS[b]) for a, b, w in PAYMENTS]
TYPED = [(a, b, ("likes", "knows", "pays")[at % 3]) for at, (a, b, _) in enumerate(PAYMENTS)]


@pytest.mark.parametrize("delimiter", [",", "\t", " "])
@pytest.mark.parametrize(
    "header",
    [
        *[None, "a.name,type(r),b.name", "subject,predicate,object", "s,p,o", "h,r,t"],
        *["head,relation,tail", "entity1,rel,entity2", "wer,was,wen", "source,type,target"],
    ],
)
@pytest.mark.parametrize("form", ["{0},PAID,{1}", "{0},{2},{1}"])
def test_triples_give_their_outer_columns(read, form, header, delimiter):
    assert edges(read(lines(form, header, TYPED).replace(",", delimiter))) == set(PAID)


def test_triples_between_two_kinds_of_node(read):
    graph = read(lines("{0},WORKS_AT,firm {1}"))
    assert edges(graph) == {tuple(sorted((a, f"firm {b}"))) for a, b in PAID}
    assert "read as triples" in notes(graph)


def test_triples_too_sparse_for_a_name_to_come_again(read):
    rows = [(f"Q{2 * at}", f"Q{2 * at + 1}", "abc"[at % 3] * 3) for at in range(60)]
    assert read(lines("{0}\t{2}\t{1}", rows=rows)).node_count == 120


@pytest.mark.parametrize(
    ("content", "advice"),
    **cases(
        banks=(
            lines(
                "9:00,{3},{0},{4},{1},{2}", "Time,From Bank,Account,To Bank,Account,Paid", BANKED
            ),
            "source=3 target=5",
        ),
        banks_without_a_header=(lines("{3},{4},{0},{1}", rows=BANKED), "source=3 target=4"),
        banks_called_from_and_to=(lines("{3},{4},{0},{1}", "from,to,acct,other", BANKED), "'acct'"),
        a_word_before_each_number=(
            lines("Person {0} Person {1}", rows=[(1, 2), (2, 3), (3, 1), (3, 4), (4, 2)]),
            "contain spaces",
        ),
        a_relationship=(lines("{0},[:PAID]", "a,r"), "holds relationships"),
        a_system_called_source=(lines("crm,erp,{0},{1}", "source,target,user_a,user_b"), "user_a"),
        type_first=(lines("PAID,{0},{1}"), "source=2 target=3"),
        time_first=(lines("17000000{n},{0},{1}"), "source=2 target=3"),
        amount_first=(lines("{2},{0},{1}", "betrag,wer,wem"), "source='wer' target='wem'"),
        date_second=(lines("{0},2024/01/{n:02},shop {1}", "wer,wann,wo"), "holds times"),
    ),
)
def test_a_guess_that_the_values_contradict_is_a_question(refusal, content, advice):
    message = refusal(content)
    assert "source= and target=" in message
    assert advice in message


def test_numbered_rows_and_numbered_relations_are_questions(refusal):
    dice = random.Random(0)
    rows = [(*dice.sample(range(60), 2), dice.randrange(4)) for _ in range(200)]
    assert "source=2 target=3" in refusal(lines("{n},{0},{1}", rows=rows))
    assert "source=1 target=3" in refusal(lines("{0},{2},{1}", rows=rows))


@pytest.mark.parametrize(
    "content",
    **cases(
        banks_after=lines("{0},{1},{3},{4}", "payer,payee,from_bank,to_bank", BANKED),
        type_last=lines("{0},{1},{2}", rows=TYPED),
        ports=lines("{0},{1},4{n},5{n}", "src,dst,src_port,dst_port"),
        references=lines("{0},{1},a{n},b{n}", "from_user,to_user,ref1,ref2"),
    ),
)
def test_further_columns_cast_no_doubt(read, content):
    graph = read(content)
    assert edges(graph) == set(PAID)
    assert not graph.notes


def test_whole_weights_among_the_ids_cast_no_doubt(read):
    dice = random.Random(1)
    for size in (5, 12, 40, 300) * 5:
        rows = sorted(
            (*sorted(dice.sample(range(size), 2)), dice.randrange(size)) for _ in range(2 * size)
        )
        assert read(lines("{0} {1} {2}", rows=rows)).columns["target"] == "column 2"


def test_the_graph_says_which_columns_it_came_from(read):
    named = read(lines("{2},{1},{0}", "Paid,To,From"), weight="paid")
    assert named.columns == {"source": "From", "target": "To", "weight": "Paid"}
    nameless = read(lines("{0},{1},{2}"), weight=3)
    assert list(nameless.columns.values()) == ["column 1", "column 2", "column 3"]


@pytest.mark.parametrize("delimiter", [",", "\t"])
@pytest.mark.parametrize(
    ("form", "header"), [("{0},PAID,{1}", "a.name,type(r),b.name"), ("{n},{0},{1}", ",from,to")]
)
def test_titles_do_not_make_a_table_a_list_of_neighbours(read, form, header, delimiter):
    content = "Payments\nExported,today\n\n" + lines(form, header)
    assert edges(read(content.replace(",", delimiter))) == set(PAID)


def test_the_weight_may_come_first(read):
    assert edges(read(lines("{2},{0},{1}", "betrag,wer,wem"), weight="betrag")) == PAID


@pytest.mark.parametrize("name", ["{}", "{}000017", "Q{}", "user {}"])
@pytest.mark.parametrize("types", [["pp", "pd"], ["P31", "P279"], ["/film/actor", "/film/genre"]])
def test_triples_of_any_kind_of_name(read, name, types):
    dice = random.Random(0)
    pairs = [[name.format(node) for node in dice.sample(range(1, 3000), 2)] for _ in range(40)]
    rows = [(*pair, dice.choice(types)) for pair in pairs]
    assert edges(read(lines("{0}\t{2}\t{1}", rows=rows))) == {tuple(sorted(p)) for p in pairs}


def test_a_type_after_a_reference_makes_no_triple(refusal):
    content = lines("T9{n},PAID,{0},{1}", "ref,type,wer,wem")
    assert "source='wer' target='wem'" in refusal(content)


def drawn(form, header=None, count=150):
    """Rows with {a} and {b} from one set of ids, {u} and {m} from two others, and {n} counting."""
    dice = random.Random(0)
    rows = [
        form.format(
            **dict(zip("ab", dice.sample(range(1, 60), 2), strict=True)),
            **{"u": dice.randrange(50), "m": (m := dice.randrange(30)), "kind": m % 3},
            **{"n": n, "step": n // 9, "end": n // 9 + n % 2, "x": f"{dice.random() * 900:.2f}"},
        )
        for n in range(count)
    ]
    return "\n".join([header, *rows] if header else rows) + "\n"


@pytest.mark.parametrize("count", [100, 3000])
@pytest.mark.parametrize(
    ("form", "header", "source", "target"),
    **cases(
        row_ids=("O{n},C{u},M{m},{x}", "order_id,customer_id,merchant_id,amount", 2, 3),
        steps=("{step},C{u},F,M{m},{x}", "step,customer,gender,merchant,amount", 2, 4),
        steps_without_a_header=("{step},C{u},M{m}", None, 2, 3),
        span=("{n},A{a},A{b},{step},{end}", "TXN_ID,ACCOUNT,OTHER_PARTY,start,end", 2, 3),
        days=("2024031{kind},C{u},M{m}", "datum,wer,wo", 2, 3),
        amounts=("C{u},{a},M{m}", "customer,qty,product", 1, 3),
        a_category=("C{u},c{kind},M{m},{x}", "customer,category,merchant,amount", 1, 3),
        a_title=("{m},Film {m},A{u}", "film_id,title,actor", 1, 3),
        copies=("s{kind},P{n},c{a},c{a},c{b},c{b}", "season,who,sellerName,s,buyerName,b", 3, 5),
    ),
)
def test_the_question_shows_the_columns_and_suggests_the_nodes(
    refusal, form, header, source, target, count
):
    content = drawn(form, header, count)
    message = refusal(content)
    names = [repr(name) for name in header.split(",")] if header else "123"
    assert f"source={names[source - 1]} target={names[target - 1]}." in message
    assert all(repr(cell) in message for cell in content.splitlines()[1].split(","))


@pytest.mark.parametrize(
    ("form", "header"),
    **cases(
        one_column_of_nodes=("O{n},C{u},{x}", "order,customer,amount"),
        people=("P{n},p{n}@x.org,{u},{kind}", "name,email,age,class"),
        measurements=("1.{kind},1.{a},1.{b},setosa", "sl,sw,pl,species"),
    ),
)
def test_nothing_is_suggested_if_no_pair_holds_nodes(refusal, form, header):
    message = refusal(drawn(form, header))
    assert "as in" not in message
    assert "via=" in message


@pytest.mark.parametrize(
    ("form", "header"),
    **cases(
        ratings=("{u},{m},{kind},16000{n:05}", "userId,movieId,rating,timestamp"),
        shops=("C{u},M{m},city {kind},{x}", "customer,merchant,city,amount"),
        tree=("{n},{step},{x}", "employee_id,manager_id,share"),
        ids_like_times=("14150000{a:02},14150000{b:02},{u}", None),
        ids_like_amounts=("1001.{a:04},1001.{b:04},{x}", None),
        ids_beside_names=("{a},{b},Club {a},Club {b}", None),
    ),
)
def test_the_first_two_columns_are_taken_if_they_hold_nodes(read, form, header):
    content = drawn(form, header)
    pairs = {tuple(sorted(line.split(",")[:2])) for line in content.splitlines()[bool(header) :]}
    assert edges(read(content)) == {pair for pair in pairs if pair[0] != pair[1]}


def test_a_name_may_come_again_only_beyond_the_sample(read):
    rows = [f"U{n if n < 4000 else n - 3999},I{n % 70},1.5\n" for n in range(4200)]
    assert read("user,item,rating\n" + "".join(rows)).edge_count == 4200


def test_element_ids_are_no_dates(read):
    content = drawn("4:58d9-7b:{a},5:58d9-7b:{n},4:58d9-7b:{b}", "x(a),x(r),x(b)")
    assert read(content).columns == {"source": "x(a)", "target": "x(b)"}


def test_the_time_may_come_first(read):
    graph = read(drawn("{step} {a} {b}"), time=1)
    assert graph.columns == {"source": "column 2", "target": "column 3", "time": "column 1"}
    assert "triples" not in notes(graph)


def test_a_clock_in_the_first_column_is_no_end(refusal):
    dice = random.Random(0)
    rows = [(20 * (at // 3), *dice.sample(range(1, 60), 2)) for at in range(300)]
    assert "source=2 target=3" in refusal("".join("{} {} {}\n".format(*row) for row in rows))
