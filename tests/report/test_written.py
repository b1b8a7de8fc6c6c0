"""What the reports say of a write of many groups."""

from dcks_neo4j.model.write_summary import GroupChange, WriteSummary
from dcks_neo4j.report.wording import changes_to_show


def test_of_many_groups_only_the_first_that_changed_are_listed():
    statuses = ["unchanged"] * 1000 + ["changed", "new", "new"]
    changes = [GroupChange(at, at, status, [], []) for at, status in enumerate(statuses, start=1)]
    written = WriteSummary("Ring", None, 5, [], [], stable=True, groups=changes)
    shown, tally = changes_to_show(written, 2)
    assert [change.number for change in shown] == [1001, 1002]
    assert "1 changed, 2 new, 1,000 unchanged" in tally
    assert changes_to_show(written, len(changes)) == (changes, None)
