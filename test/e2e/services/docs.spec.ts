import { readFileSync } from 'node:fs';
import { startSource } from '../../server/source.ts';
import { addWidget, card, expect, inside, install, reload, test, widgetFile, wrapped } from '../harness.ts';
import { chooseInMenu, chooseInPalette } from './probe.ts';

/** Returns a docs page's code blocks, keyed by the name after their language and then by that language. */
function readCodeBlocks(page) {
  const text = readFileSync(new URL(`../../../docs/${page}`, import.meta.url), 'utf8');
  const blocks = {};
  for (const [, language, name, code] of text.matchAll(/^```(js|json|css)\b ?([\w-]*).*\n([\s\S]*?)^```/gm)) {
    blocks[name] = { ...blocks[name], [language]: code };
  }
  return blocks;
}

const guide = readCodeBlocks('writing-widgets.md');
const reference = readCodeBlocks('api.md');

function createExampleFile(slug) {
  if (reference[slug]) {
    return widgetFile(slug, reference[slug].js, { manifest: JSON.parse(reference[slug].json) });
  }
  const { json, js, css = '' } = guide[slug];
  return widgetFile(slug, '', { files: { 'manifest.json': json, 'widget.js': js, 'widget.css': css } });
}

const getBody = (page, slug, nth) => inside(card(page, slug, nth)).locator('body');

/** Each example has a check of what the docs say that it does. `add` puts the example on the desktop. */
const CHECKS = {
  async water(page, add) {
    await (await add()).getByRole('button', { name: 'Add a glass' }).click();
    await expect(getBody(page, 'water').locator('output')).toHaveText('1');
    await reload(page);
    await expect(getBody(page, 'water').locator('output')).toHaveText('1');
    await expect(getBody(page, 'water').getByRole('button')).toHaveCSS(
      'background-color',
      'rgb(79, 70, 229)',
    );
  },
  async steps(page, add) {
    await add();
    await chooseInPalette(page, 'Log a walk');
    await page.getByRole('dialog').getByLabel('Steps').fill('1200');
    await page.keyboard.press('Enter');
    await expect(getBody(page, 'steps')).toHaveText('1200 of 8000 steps');
  },
  async doubler(page, add) {
    await add();
    await chooseInMenu(card(page, 'steps'), 'Connect');
    await page.getByRole('button', { name: 'Add wire' }).click();
    await expect(getBody(page, 'doubler')).toHaveText('2 × 1200 = 2400');
    await page.getByRole('button', { name: 'Done' }).click();
  },
  async clock(page, add) {
    await add();
    await expect(getBody(page, 'clock')).toHaveText(/\d:\d\d:\d\d/);
  },
  async greeter(page, add) {
    await add();
    await expect(getBody(page, 'greeter')).toHaveText('Hello, world');
    await chooseInMenu(card(page, 'greeter'), 'Settings');
    await page.getByRole('dialog').getByLabel('Greeting').selectOption('Hej');
    await page.getByRole('button', { name: 'Save' }).click();
    await expect(getBody(page, 'greeter')).toHaveText('Hej, world');
  },
  async gauge(page, add) {
    const source = await startSource((_, response) =>
      response.writeHead(200, { 'Access-Control-Allow-Origin': '*' }).end('{"value": 42}'),
    );
    try {
      await add();
      await chooseInMenu(card(page, 'gauge'), 'Settings');
      await page.getByRole('dialog').getByLabel('Address').fill(source.origin);
      await page.getByRole('button', { name: 'Save' }).click();
      await expect(wrapped(card(page, 'gauge')).locator('body')).toHaveText('42');
    } finally {
      await source.stop();
    }
  },
  async draft(page, add) {
    await (await add()).getByRole('button', { name: 'Write' }).click();
    const view = page.locator('.ds-fullscreen');
    await inside(view).getByLabel('Draft').fill('Once');
    await view.getByRole('button', { name: 'Back' }).click();
    await expect(page.getByText('Your draft is not saved.')).toBeVisible();
    await page.getByRole('button', { name: 'Stay' }).click();
    await inside(view).getByLabel('Draft').press('Control+s');
    await expect(view.getByRole('heading')).toHaveText('Saved');
    await view.getByRole('button', { name: 'Back' }).click();
    await expect(view).toBeHidden();
  },
  async tipper(page, add) {
    await add();
    await chooseInPalette(page, 'Work out a tip');
    await page.getByRole('button', { name: 'Run' }).click();
    await expect(page.getByText('Leave 3.00')).toBeVisible();
    await page.keyboard.press('Escape');
  },
  async fruit(page, add) {
    await add();
    await chooseInPalette(page, 'Cherry');
    await expect(getBody(page, 'fruit')).toHaveText('You chose Cherry');
  },
  async news(page, add) {
    await add();
    await chooseInPalette(page, 'Add another news');
    await expect(getBody(page, 'news')).toHaveText('news says hello on news.hello');
  },
  async maths(page) {
    expect(await install(page, await createExampleFile('maths'))).toMatchObject({ enabled: false });
  },
  async asker(page, add) {
    await add();
    await expect(getBody(page, 'asker')).toHaveText('6');
  },
  async diary(page, add) {
    await add();
    await expect(getBody(page, 'diary')).toHaveText('days/monday.md: # Monday');
  },
  async outbox(page, add) {
    await add();
    await expect(getBody(page, 'outbox')).toHaveText('Sent to team');
  },
  async lobby(page, add) {
    await add();
    await expect(getBody(page, 'lobby')).toHaveText(
      'You are not signed in. Sign in to your server under Settings.',
    );
  },
  async kettle(page, add) {
    await add();
    await expect(page.getByText('Tea is ready — It has steeped for three minutes.')).toBeVisible();
  },
};

test.use({ viewport: { width: 1600, height: 1000 } });

test("the guide's and the reference's examples do what they say", async ({ desktop: page }) => {
  test.slow();
  expect(Object.keys({ ...guide, ...reference }).sort()).toEqual(Object.keys(CHECKS).sort());
  for (const [slug, check] of Object.entries(CHECKS)) {
    await test.step(slug, () => check(page, () => addWidget(page, createExampleFile(slug))));
  }
});
