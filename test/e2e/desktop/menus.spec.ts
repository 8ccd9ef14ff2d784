import { addWidget, card, expect, expectAccessible, getSandboxFrame, test, widgetFile } from '../harness.ts';
import { createStampedWidget, drag, expectBox, getButton, touch } from './cards.ts';

/** `outcomes` records whether each right-click's own menu was prevented, once every listener has run. */
const NOTE = `
  container.innerHTML = '<p>Plain</p><p id="own">Own menu</p><input aria-label="Field"><a href="https://example.com">Link</a>';
  window.outcomes = [];
  addEventListener('contextmenu', (event) => {
    if (event.target.id === 'own') event.preventDefault();
    setTimeout(() => outcomes.push(event.defaultPrevented));
  });`;

test("a right-click in a widget opens its card's menu, unless the widget or the browser needs it", async ({
  desktop,
}) => {
  const note = await addWidget(desktop, widgetFile('note', NOTE));
  const frame = await getSandboxFrame(card(desktop, 'note'));
  const menu = desktop.getByRole('menu');
  for (const target of [note.getByText('Own menu'), note.getByLabel('Field'), note.getByText('Link')]) {
    await target.click({ button: 'right' });
  }
  await expect.poll(() => frame.evaluate(() => window.outcomes)).toEqual([true, false, false]);
  await expect(menu).toHaveCount(0);

  await note.getByText('Plain').click({ button: 'right' });
  await expect(menu).toHaveAccessibleName('note');
  await expect(menu).toBeFocused();
  await desktop.keyboard.press('ArrowDown');
  await expect(menu.getByRole('menuitemradio', { name: 'Small' })).toBeFocused();
  await menu.getByRole('menuitemradio', { name: 'Large' }).click();
  await expectBox(card(desktop, 'note'), { width: 360, height: 360 });
});

test("the desktop's menu tidies up, and undoes that", async ({ desktop }) => {
  await addWidget(desktop, createStampedWidget('one'));
  const one = card(desktop, 'one');
  await drag(getButton(one, 'Move'), -651, 125);
  await expectBox(one, { x: 240, y: 192 });

  await desktop.mouse.click(100, 500, { button: 'right' });
  await expect(desktop.getByRole('menuitem')).toHaveText([
    'Add widget',
    'New page',
    'Tidy up',
    'Undo move one',
    'Change wallpaper',
    'Settings',
    'Shop',
  ]);
  await expectAccessible(desktop);
  await desktop.getByRole('menuitem', { name: 'Tidy up' }).click();
  await expectBox(one, { x: 896, y: 72 });
  await getButton(desktop, 'Undo').click();
  await expectBox(one, { x: 240, y: 192 });
});

test.describe('with a touch screen', () => {
  test.use({ hasTouch: true });

  test('a long press opens the menu of the desktop or of a card', async ({ desktop }) => {
    const note = await addWidget(desktop, widgetFile('note', ''));
    const menu = desktop.getByRole('menu');
    await touch(
      desktop,
      { x: 200, y: 200 },
      { whileHeld: () => expect(menu).toHaveAccessibleName('Desktop') },
    );
    await menu.getByRole('menuitem', { name: 'New page' }).tap();
    await getButton(desktop, 'Cancel').tap();

    // The browser routes input to the frame only after it has drawn the page without the dialog.
    await expect(async () => {
      await desktop.mouse.move(1100, 160);
      expect(await note.locator('html:hover').count()).toBe(1);
    }).toPass();
    await touch(desktop, { x: 1100, y: 160 }, { heldSeconds: 1 });
    await expect(menu).toHaveAccessibleName('note');
    await expect(menu).not.toContainText('arrow keys');
  });
});
