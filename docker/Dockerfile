# Two images, built from the root of the repository:
#
#   docker build -f docker/Dockerfile --target job   -t dcks-neo4j .
#   docker build -f docker/Dockerfile --target neo4j -t dcks-neo4j-server:5.26.30 .
#
# They share one Python environment, so both bases must be the same release of Debian.
ARG DEBIAN_IMAGE=debian:trixie-slim
ARG NEO4J_IMAGE=neo4j:5.26.30-community-trixie


FROM ${DEBIAN_IMAGE} AS job
RUN apt-get update \
    && apt-get install --yes --no-install-recommends ca-certificates python3 python3-venv \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home dcks \
    && python3 -m venv /opt/dcks
ENV PATH=/opt/dcks/bin:$PATH

# The dependencies come first, so that a change to the source does not install them again.
COPY pyproject.toml /source/
RUN python -c "import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)['project']['dependencies'], sep='\n')" \
        < /source/pyproject.toml > /source/requirements.txt \
    && pip install --no-cache-dir --quiet --requirement /source/requirements.txt
COPY . /source/
RUN pip install --no-cache-dir --quiet /source \
    && install --mode 644 /source/docker/portable_kernels.pth /opt/dcks/lib/python3*/site-packages/ \
    && python -c "from dcks_neo4j.solver import warm_up; warm_up()"

USER 10001
WORKDIR /home/dcks
ENTRYPOINT ["dcks"]
CMD ["--help"]


FROM ${NEO4J_IMAGE} AS neo4j-with-python
RUN apt-get update \
    && apt-get install --yes --no-install-recommends python3 \
    && rm -rf /var/lib/apt/lists/*
COPY --from=job /opt/dcks /opt/dcks


# A stage of its own keeps the JDK out of the final image. The install also checks the package, so
# the build fails here if the two bases have different Pythons.
FROM neo4j-with-python AS plugin
RUN apt-get update \
    && apt-get install --yes --no-install-recommends default-jdk-headless \
    && /opt/dcks/bin/dcks plugin install /var/lib/neo4j


FROM neo4j-with-python AS neo4j
COPY --from=plugin /var/lib/neo4j/plugins/dcks.jar /var/lib/neo4j/plugins/
# For a jar in a mounted plugins folder, which may not have this path recorded.
ENV DCKS_PYTHON=/opt/dcks/bin/python
