import { getShippedPath } from './installation.ts';
import { createFolderHandler, type Handler, reply } from './server.ts';

/** The routes of the real desktop, started by `src/hosts/author/main.ts` in place of the site's own entry. */
export function createAuthorRoutes(mode: 'dev' | 'check'): Record<string, Handler> {
  const site = createFolderHandler(getShippedPath('site'));
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Deskshop ${mode}</title>
<link rel="icon" href="data:,">
<style>html, body { height: 100%; margin: 0; }</style>
<body data-mode="${mode}">
<script type="module" src="assets/author.js"></script>
</html>
`;
  return {
    '/': async (path, response, request) =>
      path === '' ? reply(response, 200, page, 'index.html') : site(path, response, request),
  };
}
