name: Docker

on:
  pull_request:
  push:
    branches: [main]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  start:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        files: ["compose.yaml", "compose.yaml:examples/deployment/compose.postgres.yaml"]
    env:
      COMPOSE_FILE: ${{ matrix.files }}
      API: http://127.0.0.1:4173/api/v1
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - name: Build and start
        run: |
          echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >.env
          docker compose up --build --wait
      - name: Sign in and back up
        run: |
          test "$(docker compose exec -T deskshop id -u)" != 0
          curl -fsS http://127.0.0.1:4173/ | grep '<title>Deskshop' >/dev/null
          code="$(docker compose exec -T deskshop deskshop admin pair)"
          curl -fsS "$API/pair" --json "{\"otp\": \"$code\"}" | jq -er .token >token
          docker compose exec -T deskshop deskshop admin backup backup.sqlite
      - name: Stop, restore, and use the same session in a new container
        run: |
          docker compose stop deskshop
          test "$(docker compose ps --all --format '{{.ExitCode}}' deskshop)" = 0
          docker compose run --rm -T deskshop admin restore backup.sqlite
          docker compose up --force-recreate --wait
          curl -fsS "$API/account" -H "Authorization: Bearer $(cat token)"
      - if: always()
        run: docker compose logs
