import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/cli/server.ts';
import { createSiteRoutes } from '../../src/cli/site-routes.ts';
import { createTempDir } from '../server/harness.ts';

async function serveCatalog(catalog: string): Promise<string> {
  const server = await startServer(createSiteRoutes({ catalog, hasServer: true }), 0);
  onTestFinished(server.close);
  return `${server.url}catalog/v1/`;
}

test("a catalog's page does not get the desktop's origin, from a folder or from a URL", async () => {
  const dir = createTempDir();
  writeFileSync(join(dir, 'registry.json'), '{}');
  writeFileSync(join(dir, 'page.html'), '<script></script>');
  const local = await serveCatalog(dir);
  for (const url of [local, await serveCatalog(local)]) {
    const { status, headers } = await fetch(`${url}page.html`);
    expect([status, headers.get('content-security-policy')]).toEqual([
      200,
      'sandbox allow-scripts allow-downloads',
    ]);
  }
});
