import { expect } from '../harness.ts';
import { button, callApi, PASSWORD } from '../server/account-helpers.ts';

/** Adds a connector as the owner, and returns what the API says about it. */
export async function addConnector(server, settings) {
  const response = await callApi(server, 'POST', '/connectors', { body: settings });
  const body = await response.json();
  expect(response.status, body.error).toBe(201);
  return body;
}

/** Adds a member, and returns a link that signs a browser in as them. */
export async function addMember(server, name) {
  const body = { name, password: PASSWORD };
  await callApi(server, 'POST', '/users', { body });
  const { token } = await (await callApi(server, 'POST', '/sessions', { body })).json();
  const { code } = await (await callApi(server, 'GET', '/pair/refresh', { token })).json();
  return { token, link: `${server.url}#pair=${code}` };
}

/** Installs a connector's bundle from the Shop of a page that is signed in, and opens its window or adds its card. */
export async function installConnector(page, slug) {
  await page.evaluate((hash) => location.assign(hash), `#shop/${slug}`);
  const sheet = page.locator('.ds-shop-sheet');
  await sheet.getByRole('button', { name: /^Install/ }).click();
  await button(page, 'Allow and install').click();
  // The sheet closes, and the Shop puts the focus on the bundle's button.
  await page.locator('button:focus', { hasText: /^(Open|Add)\b/ }).click();
}
