import { addWidget, card, expect, expectAccessible, inside, reload, test } from '../harness.ts';
import {
  chooseInMenu,
  createStampedWidget,
  drag,
  expectBox,
  getButton,
  getCentre,
  startDrag,
  swipe,
} from './cards.ts';

async function addTwo(page) {
  await addWidget(page, createStampedWidget('one', { maxWidth: 480, maxHeight: 400 }));
  await addWidget(page, createStampedWidget('two'));
  return [card(page, 'one'), card(page, 'two')];
}

const readStamps = (cards) =>
  Promise.all(cards.map((each) => inside(each).getByRole('status').textContent()));

test('cards move, swap and resize by mouse, without a reload of their frames', async ({ desktop }) => {
  const [one, two] = await addTwo(desktop);
  const stamps = await readStamps([one, two]);
  await expectBox(one, { x: 896, y: 72, width: 360, height: 200 });

  await test.step('a card gives way during a drag, and returns when the drag moves on or is cancelled', async () => {
    const preview = desktop.locator('.ds-drop-target');
    const { x, y } = await getCentre(getButton(one, 'Move'));
    await startDrag(getButton(one, 'Move'), -10, 210);
    await expectBox(preview, { x: 896, y: 296 });
    await expectBox(two, { y: 72 });
    await desktop.mouse.move(x - 651, y + 125);
    await expectBox(preview, { x: 240, y: 192 });
    await expectBox(two, { y: 296 });
    await desktop.mouse.move(x, y + 224);
    await expectBox(two, { y: 72 });
    await desktop.keyboard.press('Escape');
    await desktop.mouse.up();
    await expectBox(one, { x: 896, y: 72 });
    await expectBox(two, { x: 896, y: 296 });
  });

  await drag(getButton(one, 'Move'), -651, 125);
  await drag(getButton(one, 'Resize'), 400, 83);
  await expectBox(one, { x: 240, y: 192, width: 480, height: 288 });
  await drag(two.locator('.ds-card-corner-left'), -50, 0);
  await expectBox(two, { x: 848, y: 296, width: 408, height: 200 });

  await test.step('each change can be undone and redone', async () => {
    for (let step = 0; step < 3; step++) await desktop.keyboard.press('Control+z');
    await expectBox(one, { x: 896, y: 72, width: 360 });
    await expectBox(two, { x: 896, width: 360 });
    for (let step = 0; step < 2; step++) await desktop.keyboard.press('Control+Shift+z');
    await expectBox(one, { x: 240, width: 480 });
  });
  expect(await readStamps([one, two])).toEqual(stamps);

  await test.step('a narrower window changes nothing that is stored', async () => {
    await desktop.setViewportSize({ width: 640, height: 720 });
    await reload(desktop);
    await expectBox(one, { x: 240, width: 376 });
    await desktop.setViewportSize({ width: 1920, height: 720 });
    await reload(desktop);
    await expectBox(one, { x: 240, y: 192, width: 480, height: 288 });
    await expectBox(two, { x: 1536, y: 296 });
  });

  await test.step('a card that may neither move nor resize keeps its column and its size', async () => {
    await addWidget(desktop, createStampedWidget('fixed', { movable: false, resizable: false }));
    const fixed = card(desktop, 'fixed');
    await expectBox(fixed, { x: 1536, y: 72 });
    await drag(getButton(fixed, 'Move'), -700, 448);
    await expectBox(fixed, { x: 1536, y: 520 });
    await expect(getButton(fixed, 'Resize')).toHaveCount(0);
  });
});

test('the first drag counts, even if it ends before its code has loaded', async ({ desktop }) => {
  const [one] = await addTwo(desktop);
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await desktop.route('**/editing-*.js', (route) => released.then(() => route.continue()));
  await desktop.mouse.move(0, 0);
  await reload(desktop);
  await drag(getButton(one, 'Move'), -651, 125);
  await expectBox(one, { x: 896, y: 72 });
  release();
  await expectBox(one, { x: 240, y: 192 });
});

test('the keyboard alone arranges cards', async ({ desktop }) => {
  const [one, two] = await addTwo(desktop);
  const press = async (...keys) => {
    for (const key of keys) await desktop.keyboard.press(key);
  };

  // The handles load after the widgets have started.
  await expect(getButton(one, 'Move')).toBeAttached();
  await desktop.getByRole('button', { name: 'Shop' }).focus();
  await press('Tab');
  await expect(getButton(one, 'Move')).toBeFocused();
  await press('ArrowDown');
  await expectBox(two, { y: 72 });
  await expect(
    desktop.getByText('one: 896 from the left, 248 from the top. 1 card made room.'),
  ).toBeAttached();
  await press('ArrowLeft', 'ArrowLeft', 'ArrowDown', 'Shift+ArrowRight');
  await expectBox(one, { x: 824, y: 320, width: 384 });

  await press('Tab', 'Enter');
  await expect(desktop.getByRole('menuitemradio', { name: 'Small' })).toBeFocused();
  await expectAccessible(desktop);
  await press('End', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'Enter');
  await expect(getButton(one, 'Resize')).toBeFocused();
  await press('ArrowDown');
  await expectBox(one, { height: 224 });

  await press('Shift+Tab', 'Shift+Tab', 'Delete');
  await expect(one).toHaveCount(0);
  await press('ContextMenu');
  await expect(desktop.getByRole('menu', { name: 'Desktop' })).toBeVisible();
  await press('u', 'Enter');
  await expectBox(one, { x: 824, y: 320, width: 384, height: 224 });
});

test('a full screen scrolls to a new card, and under a card that is dragged to its edge', async ({
  desktop,
}) => {
  await desktop.setViewportSize({ width: 700, height: 400 });
  const [one, two] = await addTwo(desktop);
  await expect(two).toBeInViewport({ ratio: 1 });

  await startDrag(getButton(two, 'Move'), 0, -105);
  await expectBox(one, { y: 296 });
  await desktop.mouse.up();
  await expectBox(two, { y: 72 });
});

test.describe('with a touch screen', () => {
  test.use({ hasTouch: true });

  test('a phone has a layout of its own, and every card can be reached under zoom', async ({ desktop }) => {
    const [one, two] = await addTwo(desktop);
    await swipe(getButton(two, 'Move'), -416, 112);
    await expectBox(two, { x: 488, y: 408 });
    await swipe(getButton(two, 'Resize'), 48, 0);
    await expectBox(two, { width: 408 });

    await desktop.setViewportSize({ width: 390, height: 844 });
    await reload(desktop);
    await expectBox(one, { x: 16, y: 72, width: 358, height: 200 });
    await expectBox(two, { x: 16, y: 296, width: 358, height: 200 });
    await swipe(getButton(two, 'Move'), 0, -200);
    await expectBox(two, { y: 72 });
    await swipe(getButton(two, 'Resize'), 0, 40);
    await expectBox(two, { height: 240 });
    await desktop.getByRole('button', { name: 'Page menu' }).tap();
    await desktop.getByRole('menuitem', { name: 'Undo resize two' }).tap();
    await expectBox(one, { y: 296 });

    // A window of 1280 by 800 at 200% and 400%.
    for (const zoom of [2, 4]) {
      await desktop.setViewportSize({ width: 1280 / zoom, height: 800 / zoom });
      for (const name of ['Shop', 'Add widget', 'Page menu']) {
        await expect(desktop.getByRole('button', { name })).toBeInViewport({ ratio: 1 });
      }
      for (const each of [one, two]) {
        await chooseInMenu(each, 'Refresh');
        const { x, width } = await each.boundingBox();
        expect([x >= 0, x + width <= 1280 / zoom]).toEqual([true, true]);
      }
    }

    await desktop.setViewportSize({ width: 1280, height: 800 });
    await expectBox(one, { x: 896, y: 72 });
    await expectBox(two, { x: 488, y: 408, width: 408 });
  });
});

test('a phone can reach Upload and install a file', async ({ desktop }) => {
  await desktop.setViewportSize({ width: 390, height: 844 });
  await desktop.getByRole('button', { name: 'Shop' }).click();
  const upload = desktop.getByRole('button', { name: 'Upload', exact: true }).first();
  await expect(upload).toBeInViewport({ ratio: 1 });
  const [chooser] = await Promise.all([desktop.waitForEvent('filechooser'), upload.click()]);
  await chooser.setFiles(await createStampedWidget('one'));
  await desktop.getByRole('button', { name: 'Allow and install' }).click();
  await expect.poll(() => desktop.evaluate(() => window.deskshop.list())).toMatchObject([{ slug: 'one' }]);
});
