"""Cron schedules that mean what they mean in a crontab."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

from apscheduler.triggers.base import BaseTrigger
from cronsim import CronSim, CronSimError

from ..errors import InputError, suggestion

_NICKNAMES = {
    "@hourly": "0 * * * *",
    "@daily": "0 0 * * *",
    "@weekly": "0 0 * * 0",
    "@monthly": "0 0 1 * *",
    "@yearly": "0 0 1 1 *",
}


class Schedule(BaseTrigger):
    """An APScheduler trigger that follows a cron expression.

    APScheduler's own cron trigger counts weekdays from Monday and needs both day fields to match,
    so a line copied from a crontab would run on the wrong days. cronsim follows cron.
    """

    def __init__(self, expression: str, timezone: str) -> None:
        self._expression = _NICKNAMES.get(expression, expression)
        self._zone = _zone(timezone)
        try:
            first = self.after(datetime.now(UTC))
        except CronSimError as error:
            raise InputError(
                f"schedule {expression!r} is not a cron expression: {str(error).lower()}. Give "
                "minute, hour, day, month and weekday, such as '0 3 * * MON-FRI'."
            ) from None
        if first is None:
            raise InputError(f"schedule {expression!r} never comes round. Check its days.")

    def after(self, moment: datetime) -> datetime | None:
        """The first run later than `moment`."""
        # Compare in UTC: local times are ambiguous in the hour that repeats when clocks go back.
        runs = (
            run.astimezone(UTC) for run in CronSim(self._expression, moment.astimezone(self._zone))
        )
        return next((run for run in runs if run > moment), None)

    def get_next_fire_time(self, previous: datetime | None, now: datetime) -> datetime | None:
        return self.after(previous or now)


def _zone(name: str) -> ZoneInfo:
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        hint = suggestion(name, available_timezones()) or " Use a name such as 'Europe/Paris'."
        raise InputError(f"Unknown timezone {name!r}.{hint}") from None
