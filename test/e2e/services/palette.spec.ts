import { card, expect, expectAccessible, install, test } from '../harness.ts';
import { chooseInPalette, getOutput, probeFile } from './probe.ts';

const form = { fields: { name: { data_type: 'string' } }, requirements: [['name']] };
const commands = [
  { id: 'greet', title: 'Greet someone', form },
  { id: 'ring', title: 'Ring the bell' },
];

test("the palette runs the desktop's actions and a bundle's commands", async ({ desktop: page }) => {
  const body = `
    button('Focus me');
    ctx.onCommand('ring', () => void say('rang'));
    ctx.onCommand('greet', ({ name }) => {
      if (name === 'nobody') throw new Error('Nobody is here.');
      return '<b>Hello</b>, ' + name;
    });`;
  await install(page, await probeFile('butler', { commands }, body));
  const palette = page.getByRole('dialog', { name: 'Command palette' });

  await page.keyboard.press('Control+k');
  await expect(palette.getByRole('combobox')).toBeFocused();
  await page.keyboard.press('ArrowDown');
  await expect(palette.getByRole('option', { selected: true })).toHaveText('Ring the bell butler');
  await expectAccessible(page);
  // Running a command adds its widget to the desktop if it is not there.
  await page.keyboard.press('Enter');
  await expect(getOutput(page, 'butler')).toHaveText('rang;');
  await expect(palette).toBeHidden();

  await card(page, 'butler').click();
  await page.keyboard.press('Control+k');
  await palette.getByRole('combobox').fill('zzzz');
  await expect(palette.getByRole('option')).toHaveText(['Search DuckDuckGo for “zzzz” Web']);
  await palette.getByRole('combobox').fill('gree');
  await page.keyboard.press('Enter');
  await expect(palette.getByLabel('Name')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(palette).toContainText('Fill in Name.');
  for (const [name, outcome] of [
    ['nobody', 'Nobody is here.'],
    ['Ada', '<b>Hello</b>, Ada'],
  ]) {
    await palette.getByLabel('Name').fill(name);
    await page.keyboard.press('Enter');
    await expect(palette.getByRole('status')).toHaveText(outcome);
  }
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await chooseInPalette(page, 'Add another butler');
  await expect(card(page, 'butler', 1)).toBeVisible();
  await chooseInPalette(page, 'Remove butler 2');
  await expect(card(page, 'butler', 1)).toBeHidden();
});

test('what is typed while the palette loads is kept, and a component that cannot load is reported', async ({
  desktop: page,
}) => {
  let release;
  const typed = new Promise((resolve) => {
    release = resolve;
  });
  await page.route('**/assets/palette-*.js', (route) => typed.then(() => route.continue()));
  await page.route('**/assets/picker-*.js', (route) => route.abort());
  await page.keyboard.press('Control+k');
  await page.keyboard.type('add a');
  release();
  await expect(page.getByRole('combobox')).toBeFocused();
  await page.keyboard.type(' widget');
  await expect(page.getByRole('combobox')).toHaveValue('add a widget');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('alert')).toContainText('Part of the desktop could not load');

  // At 200% zoom, a toast is below the dialog instead of covering it.
  await page.setViewportSize({ width: 640, height: 400 });
  await page.keyboard.press('Control+k');
  await expect(async () => {
    const { y, height } = await page.locator('.ds-dialog-panel').boundingBox();
    expect((await page.getByRole('alert').boundingBox()).y).toBeGreaterThanOrEqual(y + height);
  }).toPass();
  await page.getByRole('button', { name: 'Dismiss' }).press('Enter');
  await expect(page.getByRole('combobox')).toBeFocused();
});
