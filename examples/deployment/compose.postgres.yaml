# Adds PostgreSQL to compose.yaml. See docs/deployment.md.
services:
  deskshop:
    environment:
      DESKSHOP_DATABASE: postgres://deskshop@postgres/deskshop
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    depends_on:
      postgres:
        condition: service_healthy

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: deskshop
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # While it creates the database, it answers on its socket file but not yet on the network.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=deskshop]
      interval: 5s
      start_period: 60s
    logging:
      driver: local

volumes:
  postgres:
