import pytest

from dcks_neo4j.errors import DcksError, InputError
from dcks_neo4j.jobs.file import load_jobs
from dcks_neo4j.jobs.requests import requested_job
from dcks_neo4j.options import Projection, Search, Write


@pytest.fixture
def load(tmp_path):
    def load_text(text, *names):
        path = tmp_path / "jobs.toml"
        path.write_text(text)
        return load_jobs(path, names)

    return load_text


def test_a_job_takes_every_kind_of_option(load, tmp_path):
    job = load("""
        [jobs.rings]
        labels = "Account"
        weight = "amount"
        k = 25
        top = 2
        include = ["a", 7]
        write_label = "Ring"
        write_property = "rank"
        csv = "rings.csv"
    """)["rings"]
    assert job.projection == Projection(labels=["Account"], weight="amount")
    assert job.search == Search(k=25, top=2, include=["a", 7])
    assert job.write == Write(label="Ring", property="rank")
    assert job.outputs.csv == tmp_path / "rings.csv"


def test_a_profile_needs_no_k(load):
    assert load("[jobs.sizes]\nprofile = '10..30:10'")["sizes"].sizes == [10, 20, 30]


def test_names_choose_jobs_and_their_order(load):
    assert list(load("jobs = {a = {k = 1}, b = {k = 1}, c = {k = 1}}", "c", "a")) == ["c", "a"]


def test_an_unknown_name_suggests_the_near_match(load):
    with pytest.raises(InputError, match=r"no job 'ring'\. Did you mean 'rings'"):
        load("jobs.rings.k = 3", "ring")


def test_all_mistakes_are_reported_at_once_even_in_jobs_not_chosen(load):
    with pytest.raises(InputError) as refusal:
        load("jobs = {good = {k = 3}, a = {k = 0, schedule = 'x'}, b = {}}", "good")
    _, first, second = str(refusal.value).splitlines()
    assert "job 'a': k must be a positive integer, not 0. schedule 'x'" in first
    assert "job 'b': k is required" in second


@pytest.mark.parametrize(
    ("lines", "phrase"),
    [
        ("write_lable = 'L'", "Did you mean 'write_label'"),
        ("nodeLabels = ['L']", "Did you mean 'labels'"),
        ("label = 'L'", "Did you mean 'labels'"),
        ("cron = '@daily'", "Did you mean 'schedule'"),
        ("write_property = 'rank'", "write_label is required"),
        ("timezone = 'UTC'", "no effect without schedule"),
        ("max_k = 2", "less than k"),
        ("profile = '2..9'\nwrite_label = 'L'", "cannot be combined with k, write_label"),
        ("html = 'missing/report.html'", "folder does not exist"),
        ("csv = 'jobs.toml'", "overwrite the input"),
        ("csv = 5", "csv should be a path"),
        ("aggregate = 'max'", "needs weight"),
    ],
)
def test_a_mistake_in_a_job_is_named(load, lines, phrase):
    with pytest.raises(InputError, match=phrase):
        load(f"[jobs.rings]\nk = 3\n{lines}")


@pytest.mark.parametrize(
    ("text", "phrase"),
    [
        ("", "has no jobs"),
        ("[rings]\nk = 3", "'rings' outside any job"),
        ("[jobs]\nk = 3", "without a name"),
        ("[[jobs]]\nk = 3", "without a name"),
        ("[jobs.a]\nk = \n", "not valid TOML.*line 2"),
    ],
)
def test_a_mistake_in_the_layout_is_named(load, text, phrase):
    with pytest.raises(InputError, match=phrase):
        load(text)


@pytest.fixture
def jobs(load):
    return load("jobs = {rings = {k = 5, max_k = 9, top = 2}, fixed = {k = 5}, p = {profile = 3}}")


def test_a_request_changes_k_and_nothing_else(jobs):
    assert requested_job({"job": "rings", "k": 9, "by": "me"}, jobs).search == Search(k=9, top=2)
    assert requested_job({"job": "rings"}, jobs) == jobs["rings"]


@pytest.mark.parametrize(
    ("properties", "phrase"),
    [
        ({}, "names no job"),
        ({"job": "ring"}, "Did you mean 'rings'"),
        ({"job": ["rings"]}, "has no job"),
        ({"job": "rings", "k": 10}, "over the limit of 9"),
        ({"job": "fixed", "k": 6}, "over the limit of 5"),
        ({"job": "rings", "k": "7"}, "positive integer"),
        ({"job": "rings", "query": "Q", "writeLabel": "L"}, "not query, writeLabel"),
        ({"job": "p", "k": 1}, "takes no k"),
        ({"job": "rings", "attempts": 4}, "never finished"),
    ],
)
def test_a_request_that_asks_for_more_is_refused(jobs, properties, phrase):
    with pytest.raises(DcksError, match=phrase):
        requested_job(properties, jobs)
