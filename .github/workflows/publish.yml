name: Publish

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read
  pages: write
  id-token: write

# Each publication builds on the previous one, so only one runs at a time.
concurrency:
  group: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - id: pages
        uses: actions/configure-pages@v5
      - name: Install and build
        run: npm ci
      - name: Build and sign the site
        env:
          CATALOG: ${{ steps.pages.outputs.base_url }}/catalog/v1/
          DESKSHOP_SIGNING_KEY: ${{ secrets.DESKSHOP_SIGNING_KEY }}
        run: |
          node dist/cli.js site public
          node dist/cli.js catalog build catalog-sources --out public/catalog/v1 --base-url "$CATALOG" --previous "$CATALOG" --allow-first
          node dist/cli.js catalog verify public/catalog/v1
      - uses: actions/upload-pages-artifact@v3
        with:
          path: public
      - id: deployment
        uses: actions/deploy-pages@v4
