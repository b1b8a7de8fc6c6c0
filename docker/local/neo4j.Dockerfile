# A stand-in for the official Neo4j image, with its layout, user and Java release.
# The context holds entrypoint.sh and, in lib/, Neo4j's jars from Maven Central.
FROM localhost/dcks-base-debian

RUN apt-get update \
    && apt-get install --yes --no-install-recommends openjdk-21-jdk-headless \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 7474 neo4j \
    && useradd --uid 7474 --gid neo4j --home-dir /var/lib/neo4j neo4j \
    && mkdir -p /data /var/lib/neo4j/conf /var/lib/neo4j/plugins \
    && ln -s /data /var/lib/neo4j/data

ENV NEO4J_HOME=/var/lib/neo4j LANG=C.UTF-8
WORKDIR /var/lib/neo4j
COPY lib/ lib/
COPY entrypoint.sh /startup/
ENTRYPOINT ["/startup/entrypoint.sh"]
CMD ["neo4j"]
