# Open http://localhost:8000 once this is up. See docs/containers.md for the settings.
name: myophony

x-service: &service
  build:
    context: .
    args:
      BASE_IMAGE: ${MYOPHONY_BASE_IMAGE:-docker.io/library/python:3.11-slim-bookworm}
  restart: unless-stopped
  user: myophony
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  environment:
    # The containers listen on a network of their own. Only the port below leads into it.
    MYOPHONY_HOST: 0.0.0.0
    MYOPHONY_BUS_BIND: 0.0.0.0
    MYOPHONY_PRIVATE_NETWORK: "true"
    MYOPHONY_BUS_HOSTS: >-
      {"api": "api", "acquire": "acquire", "dsp": "dsp", "synergy": "synergy",
       "sonify": "sonify", "intent": "intent"}
    MYOPHONY_OUTPUT: ${MYOPHONY_OUTPUT:-browser}
    MYOPHONY_SUPERCOLLIDER: ${MYOPHONY_SUPERCOLLIDER:-host.docker.internal:57110}
    MYOPHONY_TRIGNO_HOST: ${MYOPHONY_TRIGNO_HOST:-host.docker.internal}
    MYOPHONY_LOG_FORMAT: json

x-healthcheck: &healthcheck
  interval: 20s
  timeout: 10s
  start_period: 30s

services:
  api:
    <<: *service
    command: [service, api]
    healthcheck:
      <<: *healthcheck
      test: [CMD, myophony, service, api, --check]
    ports: ["127.0.0.1:${MYOPHONY_PORT:-8000}:8000"]
    # So that it stops first, and ends a running session while the others can still answer.
    depends_on: [acquire, dsp, synergy, sonify, intent]

  acquire:
    <<: *service
    command: [service, acquire]
    healthcheck:
      <<: *healthcheck
      test: [CMD, myophony, service, acquire, --check]
    extra_hosts: ["host.docker.internal:${MYOPHONY_HOST_ADDRESS:-host-gateway}"]

  dsp:
    <<: *service
    command: [service, dsp]
    healthcheck:
      <<: *healthcheck
      test: [CMD, myophony, service, dsp, --check]

  synergy:
    <<: *service
    command: [service, synergy]
    healthcheck:
      <<: *healthcheck
      test: [CMD, myophony, service, synergy, --check]

  sonify:
    <<: *service
    command: [service, sonify]
    healthcheck:
      <<: *healthcheck
      test: [CMD, myophony, service, sonify, --check]
    extra_hosts: ["host.docker.internal:${MYOPHONY_HOST_ADDRESS:-host-gateway}"]

  intent:
    <<: *service
    command: [service, intent]
    healthcheck:
      <<: *healthcheck
      test: [CMD, myophony, service, intent, --check]

volumes:
  data:
