# Neo4j with the procedures, the sample graph, and a worker that labels the ring in it:
#
#   NEO4J_PASSWORD=... docker compose -f docker/compose.yaml up --build

x-job: &job
  environment:
    NEO4J_URI: bolt://neo4j:7687
    NEO4J_USERNAME: neo4j
    NEO4J_PASSWORD: ${NEO4J_PASSWORD:?Choose a password of at least 8 characters, without a slash}
  build:
    context: ..
    dockerfile: docker/Dockerfile
    target: job
  read_only: true
  cap_drop: [ALL]

services:
  # The official image refuses a password with a slash, and prints it in its log as it does so.
  password:
    <<: *job
    entrypoint:
      - sh
      - -c
      - |
        case $$NEO4J_PASSWORD in
          */*) echo "NEO4J_PASSWORD has a slash, which the Neo4j image refuses. Choose another." ;;
          ????????*) exit 0 ;;
          *) echo "NEO4J_PASSWORD is too short. Choose one of at least 8 characters." ;;
        esac >&2
        exit 2

  neo4j:
    image: dcks-neo4j-server:5.26.30
    build:
      context: ..
      dockerfile: docker/Dockerfile
      target: neo4j
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:?Choose a password of at least 8 characters, without a slash}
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
    depends_on:
      password:
        condition: service_completed_successfully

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
