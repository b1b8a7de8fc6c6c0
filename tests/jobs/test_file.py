import re

import pytest

from dcks_neo4j.errors import DcksError, InputError
from dcks_neo4j.jobs.file import load_jobs
from dcks_neo4j.jobs.requested import requested_job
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


def test_a_job_takes_free_sizes_and_shared_nodes(load):
    jobs = load("""
        [jobs.rings]
        labels = "Client"
        via = ["HAS_SSN", "HAS_PHONE"]
        max_shared = 50
        exclude = ["bank"]
        max_degree = 900
        write_label = "Ring"
        stable = true

        [jobs.suspect]
        k = "10..60"
        around = "ana"
        discount_hubs = false
    """)
    rings, suspect = jobs.values()
    assert rings.projection == Projection(
        labels="Client", via=["HAS_SSN", "HAS_PHONE"], max_shared=50, exclude="bank", max_degree=900
    )
    assert (rings.search, rings.write) == (Search(), Write(label="Ring", stable=True))
    assert suspect.search == Search(k=(10, 60), around="ana", discount_hubs=False)
    assert (rings.max_k, suspect.max_k) == (200, 60)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_a_file_saved_on_windows_is_read(tmp_path, encoding):
    path = tmp_path / "jobs.toml"
    path.write_bytes("[jobs.rings]\r\nlabels = 'Société'\r\n".encode(encoding))
    assert load_jobs(path)["rings"].projection.labels == ("Société",)


def test_a_profile_needs_no_k(load):
    assert load("[jobs.sizes]\nprofile = '10..30:10'")["sizes"].sizes == [10, 20, 30]


def test_names_choose_jobs_and_their_order(load):
    assert list(load("jobs = {a = {k = 1}, b = {k = 1}, c = {k = 1}}", "c", "a")) == ["c", "a"]


def test_an_unknown_name_suggests_the_near_match(load):
    with pytest.raises(InputError, match=r"no job 'ring'\. Did you mean 'rings'"):
        load("jobs.rings.k = 3", "ring")


def test_all_mistakes_are_reported_at_once_even_in_jobs_not_chosen(load):
    with pytest.raises(InputError) as refusal:
        load("jobs = {good = {k = 3}, a = {k = 0, schedule = 'x'}, b = {top = 0}}", "good")
    _, first, second = str(refusal.value).splitlines()
    assert re.search("job 'a': k must be a positive integer.* not 0. schedule 'x'", first)
    assert "job 'b': top should be greater than 0" in second


@pytest.mark.parametrize(
    ("lines", "phrase"),
    [
        ("write_lable = 'L'", "Did you mean 'write_label'"),
        ("nodeLabels = ['L']", "Did you mean 'labels'"),
        ("label = 'L'", "Did you mean 'labels'"),
        ("cron = '@daily'", "Did you mean 'schedule'"),
        ("write_property = 'rank'", "write_label is required"),
        ("stable = true", "write_label is required"),
        ("no-discount-hubs = true", "Did you mean 'discount_hubs'"),
        ("maxShared = 5", "Did you mean 'max_shared'"),
        ("around = 'a'\ninclude = 'b'", "nodes of around .* with include"),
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
        ("[jobs.a]\nk = 10..60\n", "range in quotes"),
        ('[jobs.a]\ncsv = "C:\\Users"\n', "in single quotes"),
        ("[jobs.a]\nstable = True", "lower case"),
        ("[jobs.a]\nk =\u00a03\n", "no-break spaces"),
    ],
)
def test_a_mistake_in_the_layout_is_named(load, text, phrase):
    with pytest.raises(InputError, match=phrase):
        load(text)


@pytest.fixture
def jobs(load):
    return load("""
        [jobs]
        rings = {k = 5, max_k = 9, top = 2}
        fixed = {k = 5, include = "zoe"}
        one = {k = 5}
        free = {max_k = 50, write_label = "Ring", csv = "rings.csv"}
        p = {profile = 3}
    """)


def test_max_k_must_cover_the_jobs_own_range(load):
    with pytest.raises(InputError, match="max_k is 50, which is less than k"):
        load("jobs.rings = {k = '10..60', max_k = 50}")


@pytest.mark.parametrize(
    ("job", "k", "expected"),
    [
        ("free", "10..50", ((10, 50), True, 10)),
        ("free", [10, 50], ((10, 50), True, 10)),
        ("free", 30, (None, True, 1)),
        ("rings", "3..9", ((3, 9), False, 2)),
        ("one", "3..5", ((3, 5), False, 1)),
    ],
)
def test_another_k_keeps_the_jobs_objective(jobs, job, k, expected):
    requested = requested_job({"job": job, "k": k}, jobs)
    search = requested.search
    assert (search.size_range, search.discounted, search.group_count) == expected


@pytest.mark.parametrize(
    ("asked", "search"),
    [
        ({"k": "10..50"}, Search(k="10..50")),
        ({"around": "ana"}, Search(around="ana")),
        ({"discountHubs": False}, Search(discount_hubs=False)),
    ],
)
def test_a_request_with_another_question_changes_no_label_or_file(jobs, asked, search):
    job = requested_job({"job": "free"} | asked, jobs)
    assert (job.search, job.write, job.outputs.paths) == (search, None, [])
    assert "left as they are" in job.notes[0]


def test_a_requests_around_replaces_the_jobs_include(jobs):
    assert requested_job({"job": "fixed", "around": ["a"]}, jobs).search == Search(k=5, around="a")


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
        ({"job": "free", "k": "10..51"}, "10..51 is over the limit of 50"),
        ({"job": "free", "dcksVia": "USED", "dryRun": True}, "not dcksVia, dryRun"),
        ({"job": "rings", "k": "7"}, "positive integer"),
        ({"job": "rings", "query": "Q", "writeLabel": "L"}, "not query, writeLabel"),
        ({"job": "p", "k": 1}, "takes no k"),
        ({"job": "rings", "attempts": 4}, "never finished"),
    ],
)
def test_a_request_that_asks_for_more_is_refused(jobs, properties, phrase):
    with pytest.raises(DcksError, match=phrase):
        requested_job(properties, jobs)


def test_jobs_that_would_retire_each_others_numbers_say_so(load):
    jobs = load("""
        [jobs]
        nightly = {write_label = "Ring", stable = true}
        weekly = {write_label = "Ring", k = 30}
        preview = {write_label = "Ring", dry_run = true}
        other = {write_label = "Other", stable = true}
    """)
    assert {name: [note[:13] for note in job.notes] for name, job in jobs.items() if job.notes} == {
        "nightly": ["Job 'weekly' "],
        "weekly": ["Job 'nightly'"],
    }
