# Neo4j with the procedures, the sample graph, and a worker that labels the ring in it:
#
#   NEO4J_PASSWORD=... docker compose -f docker/compose.yaml up --build

x-job: &job
  environment:
    NEO4J_URI: bolt://neo4j:7687
    NEO4J_USERNAME: neo4j
    NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Choose a password of at least 8 characters}
  build:
    context: ..
    dockerfile: docker/Dockerfile
    target: job
  read_only: true
  cap_drop: [ALL]

services:
  neo4j:
    image: dcks-neo4j-server:5.26.30
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: neo4j
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Choose a password of at least 8 characters}
      NEO4J_dbms_usage__report_enabled: "false"
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - data:/data
    healthcheck:
      test: "bash -c ': < /dev/tcp/127.0.0.1/7687'"
      interval: 2s
      retries: 90

  sample:
    <<: *job
    command: [demo, --load]
    depends_on:
      neo4j:
        condition: service_healthy

  worker:
    <<: *job
    command: [worker, /etc/dcks/jobs.toml]
    volumes:
      - ./jobs.toml:/etc/dcks/jobs.toml:ro
    restart: unless-stopped
    depends_on:
      sample:
        condition: service_completed_successfully

volumes:
  data:
