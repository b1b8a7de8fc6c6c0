"""Neo4j in a container, through testcontainers."""

import logging
import os
import secrets
from typing import Any

from .base import LOOPBACK, STOP_SECONDS, NoServerError, Server
from .watchdog import watch

log = logging.getLogger(__name__)

# The tag that `make images` gives to the image with the plugin, followed by Neo4j's version.
_PLUGIN_IMAGE = "dcks-neo4j-server"
_HOME = "/var/lib/neo4j"
_STARTED = "Started."


class ContainerServer(Server):
    _wrapper: Any = None
    _launches = 0

    def create(self) -> None:
        engine = _engine()
        from testcontainers.core.container import DockerContainer

        self._name = f"dcks-neo4j-{secrets.token_hex(6)}"
        self._wrapper = DockerContainer(self._image(engine)).with_name(self._name)
        if os.environ.get("DCKS_CONTAINER_NETWORK") == "host":
            self._wrapper.with_kwargs(network_mode="host")
            settings = self._configuration()
        else:
            # with_bind_ports() would publish it on every interface.
            self._wrapper.ports[str(self.port)] = (LOOPBACK, self.port)
            settings = self._configuration(listen_on="0.0.0.0")
        settings["server.memory.heap.max_size"] = self.heap
        self._wrapper.with_envs(
            NEO4J_AUTH=f"{self.user}/{self.password}",
            **{_variable(key): value for key, value in settings.items()},
            **self.variables,
        )
        for name, content in self.files.items():
            self._wrapper.with_copy_into_container(content, f"{_HOME}/{name}")
        self._watchdog = watch("container", self._name, DOCKER_HOST=_engine_address())

    def stop(self) -> None:
        self._container.stop(timeout=STOP_SECONDS)

    def log(self) -> str:
        return str(self._container.logs().decode(errors="replace"))

    @property
    def _container(self) -> Any:
        return self._wrapper.get_wrapped_container()

    def _launch(self) -> None:
        from docker.errors import DockerException
        from testcontainers.core.config import testcontainers_config as config

        self._launches += 1
        if self._launches > 1:
            self._container.start()
            return
        # Ryuk is testcontainers' clean-up container. The watchdog does its job, without a second
        # image or a port open to the network.
        before, config.ryuk_disabled = config.ryuk_disabled, True
        try:
            self._wrapper.start()
        except DockerException as error:
            raise NoServerError(f"The engine could not start a container: {error}") from None
        finally:
            config.ryuk_disabled = before

    def _is_running(self) -> bool:
        self._container.reload()
        return self._container.status in ("created", "running")

    def _answers(self) -> bool:
        return self.log().count(_STARTED) >= self._launches

    def _image(self, engine: Any) -> str:
        from docker.errors import DockerException, ImageNotFound

        official = f"neo4j:{self.version}"
        default = f"{_PLUGIN_IMAGE}:{self.version}" if self.plugin else official
        image = os.environ.get("DCKS_NEO4J_IMAGE", default)
        try:
            engine.images.get(image)
        except ImageNotFound:
            # Only the official image is pulled: in a registry, any other name may be a stranger's.
            if image != official:
                raise NoServerError(
                    f"To run it in a container, build the image {image} with `make images`."
                ) from None
            log.info("Pulling the image %s, once", image)
            try:
                engine.images.pull(image)
            except DockerException as error:
                raise NoServerError(f"The image {image} could not be pulled: {error}") from None
        return image


def _engine() -> Any:
    try:
        import docker
    except ImportError:
        raise NoServerError("To run it in a container, `pip install testcontainers`.") from None
    address = _engine_address()
    if address and not address.startswith(("unix:", "npipe:")):
        raise NoServerError(f"To run it in a container, use a local engine, not {address}.")
    try:
        return docker.from_env(environment=os.environ | {"DOCKER_HOST": address})
    except docker.errors.DockerException:
        raise NoServerError("To run it in a container, start Docker or Podman.") from None


def _engine_address() -> str:
    from testcontainers.core.docker_client import get_docker_host

    return str(get_docker_host() or "")


def _variable(setting: str) -> str:
    """How the official image spells a setting as an environment variable."""
    return "NEO4J_" + setting.replace("_", "__").replace(".", "_")
