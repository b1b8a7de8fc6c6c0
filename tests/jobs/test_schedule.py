from datetime import datetime

import pytest

from dcks_neo4j.errors import InputError
from dcks_neo4j.jobs.schedule import Schedule


def runs(expression, after, count, timezone="UTC"):
    """The next runs in UTC, asked for as the scheduler does."""
    schedule, now = Schedule(expression, timezone), datetime.fromisoformat(f"{after}Z")
    moments = [None]
    for _ in range(count):
        moments.append(schedule.get_next_fire_time(moments[-1], now))
    return [f"{moment:%a %d %H:%M}" for moment in moments[1:]]


@pytest.mark.parametrize(
    ("weekday", "day"), [("0", "Sun 04"), ("7", "Sun 04"), ("sun", "Sun 04"), ("1", "Mon 05")]
)
def test_weekdays_count_from_sunday_as_in_cron(weekday, day):
    assert runs(f"0 3 * * {weekday}", "2026-01-01T00:00", 1) == [f"{day} 03:00"]


def test_either_day_field_may_match_as_in_cron():
    assert runs("0 0 6 * FRI", "2026-01-01T00:00", 2) == ["Fri 02 00:00", "Tue 06 00:00"]


def test_nicknames():
    assert runs("@weekly", "2026-01-01T00:00", 2) == ["Sun 04 00:00", "Sun 11 00:00"]


def test_a_time_that_clocks_skip_runs_straight_after_the_change():
    expected = ["Sat 28 01:30", "Sun 29 01:00", "Mon 30 00:30"]
    assert runs("30 2 * * *", "2026-03-28T00:00", 3, "Europe/Berlin") == expected


def test_a_time_that_clocks_repeat_runs_once():
    expected = ["Sun 25 00:30", "Mon 26 01:30"]
    assert runs("30 2 * * *", "2026-10-25T00:00", 2, "Europe/Berlin") == expected
    assert runs("30 2 * * *", "2026-10-25T01:10", 1, "Europe/Berlin") == expected[1:]


def test_an_hourly_job_runs_in_both_of_the_repeated_hours():
    expected = ["Sun 25 00:30", "Sun 25 01:30", "Sun 25 02:30"]
    assert runs("30 * * * *", "2026-10-25T00:00", 3, "Europe/Berlin") == expected


@pytest.mark.parametrize(
    ("expression", "timezone", "phrase"),
    [
        ("daily", "UTC", "wrong number of fields"),
        ("0 24 * * *", "UTC", "bad hour"),
        ("0 0 31 2 *", "UTC", "bad day-of-month"),
        ("@daily", "Europe/Berln", "Did you mean 'Europe/Berlin'"),
        ("@daily", "Europe", "Unknown timezone"),
    ],
)
def test_mistakes_are_named(expression, timezone, phrase):
    with pytest.raises(InputError, match=phrase):
        Schedule(expression, timezone)
