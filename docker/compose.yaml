# docs/how-to/docker.md shows how to use this. Every published port is on loopback.
name: hyperdense

x-hyperdense: &hyperdense
  build:
    context: ..
    dockerfile: docker/Dockerfile
  init: true

services:
  # The image cuts a password at a /, or refuses it and prints it in its log. One that starts
  # with - is taken for a flag. So such a password must not get that far. Compose cannot
  # insist on one itself, as it would then do so for the Dask cluster too.
  password:
    image: neo4j:5.26-community
    user: neo4j
    network_mode: none
    entrypoint: [sh, -c]
    command:
      - |
        case "$$NEO4J_PASSWORD" in
          */* | -*) ;;
          ????????*) exit 0 ;;
        esac
        echo "Set NEO4J_PASSWORD to 8 characters or more, with no / and no - at the start." >&2
        exit 1
    environment:
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:-}

  neo4j:
    image: neo4j:5.26-community
    # The image turns other NEO4J_* variables into settings, so it gets none of a client's.
    environment:
      NEO4J_AUTH: neo4j/${NEO4J_PASSWORD:-}
      NEO4J_dbms_usage__report_enabled: "false"
      NEO4J_server_bolt_telemetry_enabled: "false"
      NEO4J_client_allow__telemetry: "false"
    ports:
      - 127.0.0.1:7474:7474
      - 127.0.0.1:7687:7687
    volumes:
      - neo4j-data:/data
    healthcheck:
      test:
        - CMD-SHELL
        - NEO4J_PASSWORD="$${NEO4J_AUTH#*/}" cypher-shell -a bolt://localhost:7687 -u neo4j "RETURN 1"
      interval: 10s
      timeout: 30s
      retries: 6
      start_period: 120s
    depends_on:
      password:
        condition: service_completed_successfully

  seed:
    image: neo4j:5.26-community
    user: neo4j
    entrypoint: [cypher-shell]
    command: [-a, "bolt://neo4j:7687", -u, neo4j, -f, /example.cypher]
    environment:
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:-}
    volumes:
      - ../examples/neo4j_demo.cypher:/example.cypher:ro
    depends_on:
      neo4j:
        condition: service_healthy

  hyperdense:
    <<: *hyperdense
    command:
      - dksh
      - "neo4j:"
      - --pattern=(:Order)-[:CONTAINS]->(:Product)
      - --vertex-key=sku
      - --k=4
      - --write-property=stocked
    environment:
      NEO4J_URI: bolt://neo4j:7687
      NEO4J_PASSWORD: ${NEO4J_PASSWORD:-}
    volumes:
      - ${HYPERDENSE_FILES:-../examples}:/data
    depends_on:
      seed:
        condition: service_completed_successfully

  # Whoever reaches a Dask scheduler can run code on its workers.
  scheduler:
    <<: *hyperdense
    profiles: [dask]
    entrypoint: [dask]
    command: [scheduler, --no-dashboard]
    ports:
      - 127.0.0.1:8786:8786
    healthcheck:
      test: [CMD, python, -c, "import socket; socket.create_connection(('localhost', 8786)).close()"]
      interval: 5s
      start_period: 30s

  worker:
    <<: *hyperdense
    profiles: [dask]
    entrypoint: [dask]
    command: [worker, "tcp://scheduler:8786", --no-dashboard]
    # Workers read the parts of a large table themselves, at the client's paths.
    volumes:
      - ${HYPERDENSE_FILES:-../examples}:/data:ro
    deploy:
      replicas: 2
    depends_on:
      scheduler:
        condition: service_healthy

volumes:
  neo4j-data:
