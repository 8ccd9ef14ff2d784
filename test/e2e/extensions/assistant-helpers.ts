import { startMockModel } from '../../server/assistant/mock-model.ts';
import { startSource } from '../../server/source.ts';
import { expect } from '../harness.ts';
import { test as base, button } from '../server/account-helpers.ts';

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  model: async ({}, use) => {
    const model = await startMockModel();
    await use(model);
    await model.stop();
  },
  // biome-ignore lint/correctness/noEmptyPattern: as above
  source: async ({}, use) => {
    const source = await startSource((_request, response) => response.end('8'));
    await use(source);
    await source.stop();
  },
});

export const getPanel = (page) => page.getByRole('region', { name: 'Assistant', exact: true });

export async function say(page, text) {
  await expect(button(getPanel(page), 'Send')).toBeVisible();
  await page.getByLabel('Message').fill(text);
  await page.getByLabel('Message').press('Enter');
  await expect(getPanel(page).getByRole('article', { name: 'You' }).last()).toHaveText(text);
}
