#!/bin/bash
# The part of the official image's behaviour that the tests and compose.yaml rely on: NEO4J_AUTH,
# settings from NEO4J_* variables, and a server that runs as the user neo4j.
set -euo pipefail
[[ $1 == neo4j ]] || exec "$@"
cd "$NEO4J_HOME"

java_options=(--add-opens=java.base/{java.nio,java.io,sun.nio.ch,java.util.concurrent}=ALL-UNNAMED)
java_options+=(-XX:+UseG1GC)
: >conf/neo4j.conf
for variable in "${!NEO4J_@}"; do
    setting=$(sed 's/^NEO4J_//; s/_/./g; s/\.\./_/g' <<<"$variable")
    case $setting in
        AUTH | HOME) ;;
        server.memory.heap.max_size) java_options+=("-Xmx${!variable}") ;;
        server.jvm.additional) read -ra more <<<"${!variable}" && java_options+=("${more[@]}") ;;
        *) echo "$setting=${!variable}" >>conf/neo4j.conf ;;
    esac
done

# Not lib/, where changing the owner would copy every jar out of the image.
chown neo4j: .
find . /data -mindepth 1 -maxdepth 1 ! -name lib -exec chown -R neo4j: {} +
chown neo4j: /data
java=(setpriv --reuid neo4j --regid neo4j --clear-groups
    env HOME="$NEO4J_HOME" java "${java_options[@]}" -classpath 'plugins/*:lib/*')

if [[ ! -e /data/dbms/auth.ini ]]; then
    NEO4J_CONF=$PWD/conf "${java[@]}" org.neo4j.cli.AdminTool \
        dbms set-initial-password "${NEO4J_AUTH#neo4j/}"
fi
exec "${java[@]}" org.neo4j.server.CommunityEntryPoint \
    --home-dir="$PWD" --config-dir="$PWD/conf" --console-mode
