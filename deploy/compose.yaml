# A cluster on one machine. It needs tokens.txt beside it: see docs/operations.md.
name: tailgrid

x-service: &service
  build:
    context: ..
    dockerfile: deploy/Dockerfile
  depends_on:
    redis:
      condition: service_healthy
  environment:
    TAILGRID_REDIS: redis://redis:6379
  networks: [private]
  read_only: true
  cap_drop: [ALL]
  restart: unless-stopped
  stop_grace_period: 40s
  healthcheck:
    test: [CMD, node, -e, "fetch('http://127.0.0.1:7709/readyz').then(({ ok }) => process.exit(ok ? 0 : 1))"]
    interval: 10s

services:
  aggregator:
    <<: *service
    command: [aggregator, --health-port=7709]

  coordinator:
    <<: *service
    ports:
      - '127.0.0.1:7707:7707'
      - '127.0.0.1:7708:7708'
    networks: [private, default]
    command:
      [coordinator, --host=0.0.0.0, --port=7707, --console-port=7708, --health-port=7709, --tokens=/run/secrets/tokens]
    secrets: [tokens]

  # Only the services above and below can reach it.
  redis:
    image: redis:7.2-alpine
    volumes: [redis:/data]
    networks: [private]
    command: [redis-server, --appendonly, "yes", --maxmemory-policy, noeviction]
    restart: unless-stopped
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep PONG]
      interval: 2s

  worker:
    <<: *service
    command: [worker, --health-port=7709]

networks:
  private:
    internal: true

volumes:
  redis:

secrets:
  tokens:
    file: tokens.txt
