# docs/deployment.md says how to use it. Settings go in a file named .env beside this one.
name: deskshop

services:
  deskshop:
    build: .
    restart: unless-stopped
    # This collects the processes that connectors' programs leave behind.
    init: true
    env_file:
      - path: .env
        required: false
    environment:
      # Without it, invitations and pairing links would name the container's own address.
      DESKSHOP_PUBLIC_URL: ${DESKSHOP_PUBLIC_URL:-http://127.0.0.1:4173/}
    ports:
      # Docker's published ports pass a host's firewall, so by default only this machine gets in.
      - ${DESKSHOP_PUBLISH:-127.0.0.1:4173}:4173
    volumes:
      - data:/data
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    logging:
      driver: local

volumes:
  data:
