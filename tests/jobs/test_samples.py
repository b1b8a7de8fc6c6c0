"""What can be checked of docker/ without a container engine."""

import subprocess

import pytest
import yaml

from dcks_neo4j.jobs.file import load_jobs
from tests.pages import ROOT

SERVICES = yaml.safe_load((ROOT / "docker/compose.yaml").read_text())["services"]


def test_the_sample_jobs_are_valid_and_stable(tmp_path):
    config_map, _ = yaml.safe_load_all((ROOT / "docker/cronjob.yaml").read_text())
    (tmp_path / "jobs.toml").write_text(config_map["data"]["jobs.toml"])
    for folder in (tmp_path, ROOT / "docker"):
        assert load_jobs(folder / "jobs.toml")["rings"].write.stable


@pytest.mark.parametrize(
    ("password", "complaint"),
    [("hunter2/hunter2", "has a slash"), ("hunter2", "too short"), ("hunter2 $*'", None)],
)
def test_compose_refuses_a_password_before_the_image_prints_it(password, complaint):
    condition = SERVICES["neo4j"]["depends_on"]["password"]["condition"]
    assert condition == "service_completed_successfully"
    command = [part.replace("$$", "$") for part in SERVICES["password"]["entrypoint"]]
    check = subprocess.run(
        command, env={"NEO4J_PASSWORD": password}, capture_output=True, text=True
    )
    assert check.returncode == (2 if complaint else 0)
    assert (complaint or "") in check.stderr
    assert "hunter2" not in check.stdout + check.stderr
