import pytest

from tests.cli.support import assert_refused, dcks


@pytest.mark.parametrize("command", ["find", "write", "profile"])
def test_help_has_a_panel_for_time(command):
    panel = dcks(command, "--help").stdout.split("\nTime:\n")[1].split("\n\n")[0]
    flags = [line.split()[0] for line in panel.splitlines() if line.startswith("  --")]
    assert flags == ["--time", "--since", "--until", "--time-format"]


@pytest.mark.parametrize("flag", [["--bursts"], ["--window", "1d"], ["--top", "2"]])
def test_a_profile_says_why_it_refuses_a_flag_of_find(edges, flag):
    result = dcks("profile", edges, "-k", "3..5", *flag)
    assert_refused(result, 2, f"{flag[0]} cannot be used in a profile", "dcks find")
    assert flag[0] not in dcks("profile", "--help").stdout


def test_nothing_is_saved_among_the_parts_of_the_input(edges):
    result = dcks("find", edges.parent, "--csv", edges)
    assert_refused(result, 2, "is in the folder whose files are the input")
    assert edges.read_text().startswith("source,target")
