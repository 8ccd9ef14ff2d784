import { expect, getSandbox } from '../harness.ts';
import { callApi } from './account-helpers.ts';

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

/** Signs a browser in to the owner's account, as a script would. */
export async function pair(server, page) {
  const { code } = await (await callApi(server, 'GET', '/pair/refresh')).json();
  await page.evaluate((otp) => window.deskshop.pair(otp), code);
}

/** Lets each browser send its changes and receive the others'. */
export async function settle(...pages) {
  for (const page of [...pages, ...pages]) await page.evaluate(() => window.deskshop.sync());
}

/** Waits until the card of this public id, less its `odd/`, runs. Returns its inside. */
export async function running(page, id) {
  const card = page.locator(`[data-card-id="odd/${id}"]`);
  await expect(card).toHaveAttribute('data-state', 'running');
  return getSandbox(card);
}

/** Tells the page that the user has come back to it. */
export const comeBack = (page) => page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
