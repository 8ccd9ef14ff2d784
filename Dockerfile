# docs/deployment.md says how to run it.
FROM node:24-bookworm-slim AS build
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --include=dev --ignore-scripts --no-audit --no-fund
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts --no-audit --no-fund

FROM node:24-bookworm-slim
WORKDIR /opt/deskshop
COPY --from=build /source/package.json /source/LICENSE ./
COPY --from=build /source/node_modules node_modules
COPY --from=build /source/dist dist
RUN ln -s /opt/deskshop/dist/cli.js /usr/local/bin/deskshop && install -d -o node -g node -m 700 /data

# The image's user `node`. Kubernetes can tell that it is not root only from a number.
USER 1000:1000
# Docker keeps a container's output, so the owner's sign-in link is not printed.
ENV DESKSHOP_DATA=/data DESKSHOP_HOST=0.0.0.0 DESKSHOP_PORT=4173 DESKSHOP_NO_OPEN=1 DESKSHOP_NO_OWNER_LINK=1
WORKDIR /data
VOLUME /data
EXPOSE 4173
HEALTHCHECK --interval=30s --timeout=10s --start-period=60s \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.DESKSHOP_PORT}/api/v1/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["deskshop"]
CMD ["serve"]
