# Three silos and a gateway on PostgreSQL. Only the gateway is published, and only on this machine's loopback.
name: fleet

x-fleet: &fleet
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    postgres: { condition: service_healthy }
  environment:
    FLEET_POSTGRES: Host=postgres;Database=fleet;Username=fleet;Password=${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    FLEET_API_KEY: ${FLEET_API_KEY:-}

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: fleet
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=fleet]
      interval: 2s
      retries: 30
    volumes: [postgres:/var/lib/postgresql/data]

  silo:
    <<: *fleet
    entrypoint: [sh, -c, exec dotnet /app/fleet.dll silo --address "$$(hostname)"]
    command: []
    deploy: { replicas: 3 }

  gateway:
    <<: *fleet
    command: [gateway, --urls, "http://0.0.0.0:5080"]
    ports: ["127.0.0.1:5080:5080"]

volumes:
  postgres:
