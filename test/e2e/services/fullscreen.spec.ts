import { card, expect, expectAccessible, getSandboxFrame, inside, test } from '../harness.ts';
import { addProbe, chooseInMenu, getOutput } from './probe.ts';

test('a fullscreen view has a title, shortcuts and settings, and can ask to stay open but never trap the user', async ({
  desktop: page,
}) => {
  const widget = await addProbe(
    page,
    'editor',
    { views: { fullscreen: { title: 'Drafts' } }, settings: { fields: { font: {} } } },
    `if (ctx.view === 'card') {
       ctx.storage.onChange((key) => say(key));
       return button('Edit', ctx.fullscreen.open);
     }
     ctx.fullscreen.onBack(() => window.answer);
     ctx.fullscreen.shortcut('Ctrl+S', () => ctx.fullscreen.setTitle('<i>Saved</i>'));
     return () => ctx.storage.set('closed', Math.random());`,
  );
  const view = page.locator('.ds-fullscreen');
  const question = page.getByRole('dialog', { name: 'Leave editor?' });
  async function answerWith(code) {
    await expect(view.locator('[data-view]')).toHaveAttribute('data-state', 'running');
    await (await getSandboxFrame(view)).evaluate(`void (window.answer = ${code})`);
  }

  await widget.getByRole('button', { name: 'Edit' }).click();
  await expect(view.getByRole('heading')).toHaveText('Drafts');
  await expect
    .poll(() =>
      inside(view)
        .locator('html')
        .evaluate(() => document.hasFocus()),
    )
    .toBe(true);
  await page.keyboard.press('Control+s');
  await expect(view.getByRole('heading')).toHaveText('<i>Saved</i>');
  await expectAccessible(page);

  await answerWith('"Discard the draft?"');
  await page.keyboard.press('Escape');
  await expect(question).toContainText('Discard the draft?');
  await expectAccessible(page);
  await question.getByRole('button', { name: 'Stay' }).click();

  await view.getByRole('button', { name: 'Settings' }).click();
  await page.getByRole('dialog', { name: 'editor settings' }).getByRole('button', { name: 'Cancel' }).click();

  await answerWith('false');
  await view.getByRole('button', { name: 'Close' }).click();
  await expect(question).toContainText('It asked to stay open');
  await question.getByRole('button', { name: 'Stay' }).click();

  await answerWith('new Promise(() => {})');
  await view.getByRole('button', { name: 'Back' }).dblclick();
  await expect(question).toContainText('It has not answered');
  await question.getByRole('button', { name: 'Leave' }).click();
  await expect(view).toBeHidden();
  await expect(getOutput(page, 'editor')).toHaveText('closed;');

  await chooseInMenu(card(page, 'editor'), 'Open fullscreen');
  await expect(view.getByRole('heading')).toHaveText('Drafts');
  await answerWith('true');
  await view.getByRole('button', { name: 'Back' }).click();
  await expect(view).toBeHidden();

  // Browsers let a dialog prevent only one Escape in a row.
  await chooseInMenu(card(page, 'editor'), 'Open fullscreen');
  await answerWith('false');
  await view.getByRole('button', { name: 'Back' }).focus();
  for (let press = 0; press < 6; press++) await page.keyboard.press('Escape');
  await expect(view).toBeVisible();
});
