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
