import { card, expect, test } from '../harness.ts';
import { addProbe, chooseInMenu, chooseInPalette, getOutput, run } from './probe.ts';

test('a widget follows the theme and its size, and refreshes only while it is visible', async ({
  desktop: page,
}) => {
  await addProbe(
    page,
    'ticker',
    { refreshInterval: 1 },
    `ctx.visible.onChange((visible) => say(visible ? 'seen' : 'hidden'));
     ctx.onRefresh(() => say('tick'));
     return () => ctx.storage.set('stopped', true);`,
  );
  const widget = await addProbe(
    page,
    'gauge',
    { minWidth: 120, minHeight: 120 },
    `output.style.color = 'var(--ds-primary)';
     ctx.theme.onChange(({ mode }) => say(mode));
     ctx.size.onChange(({ preset }) => { container.dataset.preset = preset; });
     ctx.onRefresh(() => say('refreshed'));`,
  );
  await chooseInPalette(page, 'Use the dark theme');
  await expect(getOutput(page, 'gauge')).toHaveCSS('color', 'rgb(155, 156, 255)');
  await chooseInMenu(card(page, 'gauge'), 'Refresh');
  await expect(getOutput(page, 'gauge')).toHaveText('dark;refreshed;');
  for (const preset of ['Small', 'Medium', 'Large']) {
    await chooseInMenu(card(page, 'gauge'), preset);
    await expect(widget.locator('[data-preset]')).toHaveAttribute('data-preset', preset.toLowerCase());
  }

  await chooseInMenu(card(page, 'ticker'), 'Add another');
  const [top, bottom] = [getOutput(page, 'ticker'), getOutput(page, 'ticker', 1)];
  await expect(bottom).toContainText('tick;');
  await page.setViewportSize({ width: 390, height: 300 });
  await page.locator('.ds-board').evaluate((board) => board.scrollTo(0, 0));
  await expect(bottom).toHaveText(/hidden;$/);
  await top.evaluate((output) => output.replaceChildren());
  await expect(top).toContainText('tick;tick;');
  await page.setViewportSize({ width: 1280, height: 1000 });
  await expect(bottom).toContainText('hidden;seen;tick;');

  await chooseInMenu(card(page, 'ticker'), 'Pause');
  await expect(card(page, 'ticker').locator('iframe')).toHaveCount(0);
  await card(page, 'ticker').getByRole('button', { name: 'Resume' }).click();
  expect(await run(page, 'ticker', (ctx) => ctx.storage.get('stopped'))).toBe(true);
});
