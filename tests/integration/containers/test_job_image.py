"""The job image, run under the restrictions that docker/cronjob.yaml asks for."""

import json

import pytest
import yaml
from testcontainers.core.container import DockerContainer

from tests.pages import ROOT

CONFIG_MAP, CRON_JOB = yaml.safe_load_all((ROOT / "docker/cronjob.yaml").read_text())
POD = CRON_JOB["spec"]["jobTemplate"]["spec"]["template"]["spec"]
(CONTAINER,) = POD["containers"]


@pytest.fixture
def run(monkeypatch):
    """Run the image to its end, and return what it printed."""
    monkeypatch.setattr("testcontainers.core.config.testcontainers_config.ryuk_disabled", True)
    security = CONTAINER["securityContext"]

    def run(arguments, *, env=None, volumes=(), **options):
        container = DockerContainer(
            "dcks-neo4j",
            command=arguments,
            env=env,
            volumes=list(volumes),
            network_mode="host",
            read_only=security["readOnlyRootFilesystem"],
            cap_drop=security["capabilities"]["drop"],
            **options,
        )
        with container:
            status = container.get_wrapped_container().wait()["StatusCode"]
            out, err = (stream.decode() for stream in container.get_logs())
        assert status == 0, out + err
        return out, err

    return run


def test_the_image_is_not_root_and_loads_portable_kernels_without_compiling(run):
    program = (
        "import json, os\n"
        "from numba.core import event, registry\n"
        "with event.install_recorder('numba:compile') as compiles:\n"
        "    from dcks_neo4j.solver import warm_up\n"
        "    warm_up()\n"
        "target = registry.cpu_target.target_context.codegen().magic_tuple()\n"
        "print(json.dumps([os.getuid(), len(compiles.buffer), *target[1:]]))"
    )
    out, err = run(["-c", program], entrypoint="python")
    user, compiles, cpu, features = json.loads(out)
    assert user == CONTAINER["securityContext"]["runAsUser"]
    assert (compiles, err) == (0, "")
    assert (cpu, features) in [("x86-64-v2", ""), ("generic", "")]


def test_the_cron_jobs_command_labels_the_ring(run, server, cypher, tmp_path):
    (mount,), (volume,) = CONTAINER["volumeMounts"], POD["volumes"]
    assert (mount["name"], CONFIG_MAP["metadata"]["name"]) == (
        volume["name"],
        volume["configMap"]["name"],
    )
    for name, text in CONFIG_MAP["data"].items():
        (tmp_path / name).write_text(text)
    tmp_path.chmod(0o755)

    run(["demo", "--load"], env=server.environment())
    volumes = [(str(tmp_path), mount["mountPath"], "ro")]
    _, err = run(CONTAINER["args"], env=server.environment(), volumes=volumes)
    assert "compil" not in err.lower()
    assert cypher("MATCH (n:FraudRing {ring: 1}) RETURN count(n) AS count") == [{"count": 25}]
