import { card, expect, getSandbox } from '../harness.ts';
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

/** Waits until a card runs, and returns its inside. */
export async function running(page, slug, nth = 0) {
  await expect(card(page, slug, nth)).toHaveAttribute('data-state', 'running');
  return getSandbox(card(page, slug, nth));
}

/** Tells the page that the user has come back to it. */
export const comeBack = (page) => page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
