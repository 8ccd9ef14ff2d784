import { test as base, expect, open, serve } from '../harness.ts';

export const PASSWORD = 'correct horse battery';

/** `startServer` and `openDevice` give a test servers and browsers of its own, which end with it. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  startServer: async ({}, use) => {
    const servers = [];
    await use(async (args = [], env = {}) => {
      const server = await serve(['serve', ...args], { env });
      servers.push(server);
      await expect.poll(server.output).toContain('#sign-in=');
      return server;
    });
    await Promise.all(servers.map((server) => server.stop()));
  },
  openDevice: async ({ browser }, use) => {
    const contexts = [];
    await use(async (url, options = {}) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      const page = await context.newPage();
      await open(page, url);
      return page;
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const dialog = (page, name) => page.getByRole('dialog', { name, exact: true });
export const syncStatus = (page) => page.getByRole('banner').getByRole('button', { name: /^Account: / });

/** Calls the API as the owner, or with another token, and returns the response. */
export function callApi(server, method, path, { body = undefined, token = server.readOwnerToken() } = {}) {
  return fetch(`${server.url}api/v1${path}`, {
    method,
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
    body: JSON.stringify(body),
  });
}

/** Returns a link that signs a browser in to the owner's account. */
export async function createPairingLink(server) {
  const { code } = await (await callApi(server, 'GET', '/pair/refresh')).json();
  return `${server.url}#pair=${code}`;
}

/** Opens a section of Settings, unless it is open, and returns it. */
export async function openSettings(page, section = 'Account') {
  const settings = dialog(page, 'Settings');
  if (!(await settings.isVisible())) await button(page.getByRole('banner'), 'Settings').click();
  await button(settings.getByRole('navigation'), section).click();
  return settings.getByRole('region', { name: section, exact: true });
}

export async function closeSettings(page) {
  await button(dialog(page, 'Settings'), 'Close').click();
}

/** Fills a form's fields by their labels, and presses its button. */
export async function submit(scope, fields, buttonName) {
  for (const [label, text] of Object.entries(fields))
    await scope.getByLabel(label, { exact: true }).fill(text);
  await button(scope, buttonName).click();
}

export async function expectSignedIn(page, name) {
  await expect(page.getByText(`Signed in as ${name}.`)).toBeVisible();
}
