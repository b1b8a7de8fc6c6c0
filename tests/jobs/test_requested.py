"""Which requests ask their job's own question, and so may write its label."""

import pytest

from dcks_neo4j import InputError
from dcks_neo4j.jobs.file import load_jobs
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
        ({"k": "6..20"}, 3, 2, True),
        ({"k": 8}, 0, 2, True),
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
        ({"job": "every", "top": "all", "overlap": True, "k": "6..20"}, "all", True, True),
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
