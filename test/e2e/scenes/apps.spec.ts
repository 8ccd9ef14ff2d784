import { expect, expectAccessible, getSandboxFrame, reload, test, wrapped } from '../harness.ts';
import { appFile, downloadBundle, getWindow, openApp } from './fixtures.ts';

async function drag(page, locator, dx, dy) {
  const { x, y, width, height } = await locator.boundingBox();
  await page.mouse.move(x + width / 2, y + height / 2);
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 3 });
  await page.mouse.up();
}

test('windows move, resize, stack, minimise and maximise, and are restored after a reload', async ({
  desktop: page,
}) => {
  const field = '<input aria-label="Draft">';
  const draft = (await openApp(page, appFile('one', field))).getByLabel('Draft');
  await draft.fill('not saved anywhere');
  const one = getWindow(page, 'one');
  const button = (name) => one.getByRole('button', { name });
  const first = await one.boundingBox();
  expect(first).toMatchObject({ width: 400, height: 300 });

  await drag(page, button('Move one'), -150, -60);
  await drag(page, one.locator('[data-edge="se"]'), 60, 40);
  await button('Move one').press('ArrowRight');
  await button('Move one').press('Shift+ArrowDown');
  const placed = { x: first.x - 130, y: first.y - 60, width: 460, height: 360 };
  await expect.poll(() => one.boundingBox()).toEqual(placed);

  await openApp(page, appFile('two', field));
  await expect(getWindow(page, 'two')).toHaveAttribute('data-front');
  await draft.click({ position: { x: 4, y: 4 } });
  await expect(one).toHaveAttribute('data-front');
  await button('Maximise').click();
  await expect.poll(() => one.boundingBox()).toMatchObject({ x: 0, width: 1280 });
  await button('Minimise').click();
  await expect(one).toBeHidden();
  await (await getSandboxFrame(one)).waitForFunction(() => !deskshop.ctx.visible.get(), null, {
    polling: 50,
  });
  const dock = page.getByRole('navigation', { name: 'Dock' });
  await dock.getByRole('button', { name: 'one' }).click();
  await button('Restore').click();
  await expect(draft).toHaveValue('not saved anywhere');
  await expectAccessible(page);

  await page.setViewportSize({ width: 390, height: 844 });
  await expect.poll(() => one.boundingBox()).toMatchObject({ x: 0, width: 390 });
  await expect(button('Close')).toBeInViewport({ ratio: 1 });
  await page.setViewportSize({ width: 1280, height: 800 });
  await reload(page);
  await expect(one).toHaveAttribute('data-front');
  await expect.poll(() => one.boundingBox()).toEqual(placed);

  await button('Pin to dock').click();
  await button('Close').click();
  await getWindow(page, 'two').getByRole('button', { name: 'Close' }).click();
  await expect(page.locator('.ds-window')).toHaveCount(0);
  await expect(dock.getByRole('button')).toHaveText(['one']);
  await page
    .getByRole('navigation', { name: 'Desktop icons' })
    .getByRole('button', { name: 'two' })
    .press('Enter');
  await expect(getWindow(page, 'two').locator('iframe')).toBeFocused();
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });

  test('a finger moves a window', async ({ desktop: page }) => {
    await openApp(page, appFile('one', 'Hello'));
    const { x, y } = await getWindow(page, 'one').boundingBox();
    const input = await page.context().newCDPSession(page);
    const touch = (type, ...touchPoints) => input.send('Input.dispatchTouchEvent', { type, touchPoints });
    await touch('touchStart', { x: x + 120, y: y + 20 });
    await touch('touchMove', { x: x + 200, y: y + 70 });
    await touch('touchEnd');
    await expect.poll(() => getWindow(page, 'one').boundingBox()).toMatchObject({ x: x + 80, y: y + 50 });
  });
});

test('a React app with a lazy chunk keeps its data in both stores, and sends messages to the desktop', async ({
  desktop: page,
}) => {
  const files = {
    'assets/main.js': `
      import React, { useState } from 'react';
      import { createRoot } from 'react-dom/client';
      import { jsx } from 'react/jsx-runtime';
      export const route = '/odd/v1/apps/store/tally/Count';
      const { value } = await (await fetch(route)).json();
      function Tally() {
        const [count, setCount] = useState(value ?? 0);
        const onClick = async () => { await (await import('./save.js')).save(count + 1); setCount(count + 1); };
        return jsx('button', { onClick, children: [parseInt(React.version), count, localStorage.count].join(' ') });
      }
      createRoot(document.querySelector('main')).render(jsx(Tally, {}));`,
    'assets/save.js': `
      import { route } from './main.js';
      export async function save(value) {
        localStorage.count = value;
        await fetch(route, { method: 'PUT', body: JSON.stringify({ value }) });
        parent.postMessage({ type: 'odd.apps:toast', message: 'Counted' }, location.origin);
        parent.postMessage({ type: 'odd.apps:badge', count: value }, location.origin);
      }`,
  };
  const markup = '<main></main><script type="module" crossorigin src="./assets/main.js"></script>';
  const app = await openApp(page, appFile('tally', markup, { files }));
  await app.getByRole('button', { name: '19 0' }).click();
  await expect(page.getByText('Counted')).toBeVisible();
  await expect(page.getByRole('navigation', { name: 'Dock' }).getByRole('button')).toHaveText('tally1');
  await reload(page);
  await expect(app.getByRole('button')).toHaveText('19 1 1');
});

test('Notebook saves, finds, bins and restores notes', async ({ desktop: page }) => {
  const app = await openApp(page, downloadBundle(page, 'notebook'));
  const button = (name) => app.getByRole('button', { name });
  for (const [title, text] of [
    ['<b>Café</b>', 'Beans and milk'],
    ['Trip', 'Pack boots'],
  ]) {
    await button('New note').click();
    await app.getByLabel('Title').fill(title);
    await app.getByLabel('Note', { exact: true }).fill(text);
  }
  await button('Delete').click();
  await expect(button('Bin (1)')).toBeVisible();
  await reload(page);

  const titles = wrapped(getWindow(page, 'notebook')).locator('li strong');
  await expect(titles).toHaveText(['<b>Café</b>']);
  await button('Bin (1)').click();
  await button('Restore').click();
  await expect(titles).toHaveText(['Trip', '<b>Café</b>']);
  await app.getByLabel('Search notes').fill('milk cafe');
  await expect(titles).toHaveText(['<b>Café</b>']);
  await expect(app.getByLabel('Note', { exact: true })).toHaveValue('Beans and milk');
  await expectAccessible(await getSandboxFrame(getWindow(page, 'notebook')));
  const download = page.waitForEvent('download');
  await button('Download').click();
  expect((await download).suggestedFilename()).toMatch(/\.md$/);
});
