"""Which requests ask their job's own question, and so may write its label."""

from dataclasses import replace
from datetime import date

import pytest
from neo4j.time import Date, DateTime, Duration

from dcks_neo4j import InputError
from dcks_neo4j.jobs.file import KEYS, load_jobs
from dcks_neo4j.jobs.requested import requested_job

JOBS = """
[jobs.rings]
labels = "Account"
weight = "amount"
min_weight = 2
min_surprise = 3
write_label = "Ring"

[jobs.every]
top = "all"
overlap = true
write_label = "Member"
write_groups = "Community"

[jobs.fixed]
k = 8
write_label = "Eight"

[jobs.sharers]
labels = "Account"
via = "USED"
write_label = "Sharer"

[jobs.recent]
time = "at"
since = "30d"
until = 2040-01-01
write_label = "Recent"

[jobs.daily]
time = "at"
k = 8
min_surprise = 2
window = "1d"
write_label = "Burst"

[jobs.sizes]
profile = "5..9"
"""


@pytest.fixture
def jobs(tmp_path):
    (tmp_path / "jobs.toml").write_text(JOBS)
    return load_jobs(tmp_path / "jobs.toml")


@pytest.mark.parametrize(
    ("asked", "min_surprise", "min_weight", "writes"),
    [
        ({"minSurprise": 3, "min_weight": 2}, 3, 2, True),
        ({"k": "6..20"}, 3, 2, False),
        ({"k": 8}, 0, 2, False),
        ({"min_surprise": 0}, 0, 2, False),
        ({"minWeight": 5}, 3, 5, False),
    ],
)
def test_another_threshold_is_another_question(jobs, asked, min_surprise, min_weight, writes):
    job = requested_job({"job": "rings"} | asked, jobs)
    assert (job.search.min_surprise, job.projection.min_weight) == (min_surprise, min_weight)
    assert (job.projection.weight, job.write is not None) == ("amount", writes)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"job": "rings", "minWeight": -1}, "min_weight"),
        ({"job": "rings", "k": 8, "minSurprise": 3}, "no effect with one size"),
        ({"job": "sizes", "minSurprise": 3}, "is a profile, so it takes no min_surprise"),
    ],
)
def test_a_threshold_that_cannot_apply_is_refused(jobs, asked, message):
    with pytest.raises(InputError, match=message):
        requested_job(asked, jobs)


@pytest.mark.parametrize(
    ("asked", "top", "overlap", "writes"),
    [
        ({"job": "rings", "top": "all"}, "all", False, False),
        ({"job": "rings", "top": 3}, 3, False, False),
        ({"job": "rings", "top": 10}, 10, False, True),
        ({"job": "rings", "overlap": True}, None, True, False),
        ({"job": "every", "top": "all", "overlap": True, "k": "5..200"}, "all", True, True),
        ({"job": "every", "overlap": False}, "all", False, False),
        ({"job": "every", "k": 8}, 1, False, False),
        ({"job": "every", "around": "ann"}, None, False, False),
    ],
)
def test_other_groups_than_the_jobs_are_another_question(jobs, asked, top, overlap, writes):
    job = requested_job(asked, jobs)
    assert (job.search.top, job.search.overlap, job.write is not None) == (top, overlap, writes)


@pytest.mark.parametrize(
    ("asked", "message"),
    [
        ({"job": "every", "writeGroups": "Mine"}, "a request cannot change it"),
        ({"job": "sizes", "write_groups": "Mine"}, "has no write_label"),
        ({"job": "rings", "writeGroups": "Ring"}, "write_groups labels the groups"),
        ({"job": "every", "k": 8, "top": 11}, "over the limit of 10 groups"),
        ({"job": "sizes", "overlap": True}, "is a profile, so it takes no overlap"),
    ],
)
def test_a_request_for_groups_that_cannot_apply_is_refused(jobs, asked, message):
    with pytest.raises(InputError, match=message):
        requested_job(asked, jobs)


def test_a_job_that_writes_overlapping_groups_needs_group_nodes(tmp_path):
    (tmp_path / "jobs.toml").write_text(JOBS.replace('write_groups = "Community"', ""))
    with pytest.raises(InputError, match=r"job 'every'.*Give write_groups a label"):
        load_jobs(tmp_path / "jobs.toml")


@pytest.mark.parametrize(
    ("job", "asked", "differing"),
    [
        ("fixed", {"k": 8, "top": 1, "discountHubs": False}, None),
        ("fixed", {"k": 7}, "k"),
        ("fixed", {"k": 7, "writeGroups": "Gang"}, "k"),
        ("sharers", {"k": "3..200"}, None),
        ("sharers", {"k": "5..200"}, "k"),
        ("recent", {"since": Duration(days=30), "until": Date(2040, 1, 1), "bursts": False}, None),
        ("recent", {"since": "7d"}, "since"),
        ("recent", {"dcksUntil": DateTime(2039, 1, 1, 8, 30)}, "until"),
        ("recent", {"window": Duration(hours=6)}, "bursts, window"),
        ("recent", {"dcksTime": "booked", "dcksTimeFormat": "seconds"}, "time, time_format"),
        ("daily", {"k": 8, "window": "24h"}, None),
        ("daily", {"bursts": False}, "k, top, bursts, window, min_surprise"),
        ("rings", {"dcksTime": "at", "since": "7d", "bursts": True}, "time, since, bursts"),
    ],
)
def test_only_the_jobs_own_question_writes_however_it_is_spelt(jobs, job, asked, differing):
    requested = requested_job({"job": job} | asked, jobs)
    if differing is None:
        assert (requested.write, requested.notes) == (jobs[job].write, ())
    else:
        assert requested.write is None
        assert f"by {differing}, so" in requested.notes[0]


@pytest.mark.parametrize(
    ("job", "own"),
    [
        ("rings", {"via": "e-mail", "stable": True, "exclude": ["tests"], "maxDegree": 3}),
        ("rings", {"time": "at", "since": date(2020, 1, 1), "window": 4, "bursts": True}),
        ("rings", {"overlap": 0.3, "minWeight": "light", "writeGroups": True}),
        ("recent", {"time": "noon", "since": "last spring", "window": "Q3", "timeFormat": "24h"}),
    ],
)
def test_a_plain_name_that_can_be_no_option_is_the_users_own(jobs, job, own):
    requested = requested_job({"job": job, "start": 1, "objective": "audit"} | own, jobs)
    assert replace(requested, notes=()) == jobs[job]
    assert [note.split("'")[2] for note in requested.notes] == sorted(own)


def test_a_prefixed_name_is_always_an_option_and_frees_the_plain_one(jobs):
    job = requested_job({"job": "rings", "around": "noon", "dcksAround": "ann"}, jobs)
    assert job.search.around == ("ann",)
    with pytest.raises(InputError, match="since should be a date"):
        requested_job({"job": "recent", "dcksSince": "last spring"}, jobs)
    with pytest.raises(InputError, match="since needs time"):
        requested_job({"job": "rings", "dcksSince": "7d"}, jobs)


def test_no_later_key_of_a_job_makes_a_request_fail(jobs):
    """This also covers the keys that are yet to be added."""
    first_release = """
        labels types weight aggregate default_weight key query params max_relationships k top
        include method time_limit seed threads write_label write_property dry_run csv html schedule
        timezone max_k profile
    """
    for key in set(KEYS) - {*first_release.split(), "around"}:
        assert requested_job({"job": "fixed", key: ["mine"]}, jobs).write == jobs["fixed"].write
