import { addWidget, card, expect, expectAccessible, inside, reload, test } from '../harness.ts';
import {
  chooseInMenu,
  createStampedWidget,
  drag,
  expectBox,
  getButton,
  getCentre,
  startDrag,
} from './cards.ts';

test.use({ reducedMotion: 'reduce' });

async function addTwo(page) {
  await addWidget(page, createStampedWidget('one', { maxWidth: 480, maxHeight: 400 }));
  await addWidget(page, createStampedWidget('two'));
  return [card(page, 'one'), card(page, 'two')];
}

const readStamps = (cards) =>
  Promise.all(cards.map((each) => inside(each).getByRole('status').textContent()));

test('cards reorder, float, resize and dock by mouse, without a reload of their frames', async ({
  desktop,
}) => {
  const [one, two] = await addTwo(desktop);
  const stamps = await readStamps([one, two]);
  await expectBox(one, { x: 896, y: 72, width: 360, height: 200 });

  await drag(getButton(one, 'Move'), 0, 300);
  await expectBox(two, { y: 72 });
  await expectBox(one, { x: 896, y: 296 });

  await drag(getButton(one, 'Move'), -651, -95);
  await expectBox(one, { x: 240, y: 192 });
  await drag(getButton(one, 'Resize'), 400, 83);
  await expectBox(one, { x: 240, y: 192, width: 480, height: 280 });

  await test.step('Escape cancels a drag, even over a frame', async () => {
    await startDrag(getButton(two, 'Move'), -600, 300);
    await expectBox(two, { x: 296, y: 372 });
    await desktop.keyboard.press('Escape');
    await desktop.mouse.up();
    await expectBox(two, { x: 896, y: 72 });
  });
  expect(await readStamps([one, two])).toEqual(stamps);

  await reload(desktop);
  await expectBox(one, { x: 240, y: 192, width: 480, height: 280 });
  const restored = await readStamps([one, two]);
  await drag(getButton(one, 'Move'), 600, -110);
  await expectBox(one, { x: 776, y: 72, width: 480, height: 280 });
  await expectBox(two, { x: 896, y: 376 });
  expect(await readStamps([one, two])).toEqual(restored);

  await test.step('a card that may neither move nor resize stays on the rail', async () => {
    await addWidget(desktop, createStampedWidget('fixed', { movable: false, resizable: false }));
    const fixed = card(desktop, 'fixed');
    await drag(getButton(fixed, 'Move'), -700, 0);
    await expectBox(fixed, { x: 896 });
    await expect(getButton(fixed, 'Resize')).toHaveCount(0);
  });
});

test('the keyboard alone arranges cards', async ({ desktop }) => {
  const [one, two] = await addTwo(desktop);
  const press = async (...keys) => {
    for (const key of keys) await desktop.keyboard.press(key);
  };

  await desktop.getByRole('button', { name: 'Shop' }).focus();
  await press('Tab');
  await expect(getButton(one, 'Move')).toBeFocused();
  await press('ArrowDown');
  await expectBox(two, { y: 72 });
  await press('ArrowLeft', 'ArrowLeft', 'ArrowUp', 'Shift+ArrowRight');
  await expectBox(one, { x: 456, y: 264, width: 384 });

  await press('Tab', 'Enter');
  await expect(desktop.getByRole('menuitemradio', { name: 'Small' })).toBeFocused();
  await expectAccessible(desktop);
  await press('End', 'ArrowUp', 'ArrowUp', 'ArrowUp', 'Enter');
  await expect(getButton(one, 'Resize')).toBeFocused();
  await press('ArrowDown');
  await expectBox(one, { height: 224 });

  await press('Shift+Tab', 'Enter');
  await expect(desktop.getByRole('menu')).toBeVisible();
  await press('d', 'Enter');
  await expectBox(one, { x: 872, y: 296 });
  await expect(getButton(one, 'Options')).toBeFocused();

  await press('Shift+Tab', 'Delete');
  await expect(one).toHaveCount(0);
  await press('Control+z');
  await expectBox(one, { width: 384, height: 224 });
});

test('a full rail scrolls to a new card, and under a card that is dragged to its edge', async ({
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

  test('a wide layout stacks on a phone and under zoom, and is restored on a wide screen', async ({
    desktop,
  }) => {
    const [one, two] = await addTwo(desktop);
    const touch = await desktop.context().newCDPSession(desktop);
    const swipe = async (locator, dx, dy) => {
      const { x, y } = await getCentre(locator);
      const send = (type, touchPoints) => touch.send('Input.dispatchTouchEvent', { type, touchPoints });
      await send('touchStart', [{ x, y }]);
      for (const fraction of [0.5, 1]) {
        await send('touchMove', [{ x: x + dx * fraction, y: y + dy * fraction }]);
      }
      await send('touchEnd', []);
    };

    await swipe(getButton(two, 'Move'), -416, 280);
    await expectBox(two, { x: 480, y: 576 });
    await swipe(getButton(two, 'Resize'), 40, 0);
    await expectBox(two, { width: 400 });

    await desktop.setViewportSize({ width: 390, height: 844 });
    await reload(desktop);
    await expectBox(one, { x: 16, y: 72, width: 358, height: 200 });
    await expectBox(two, { x: 16, y: 296, width: 358, height: 200 });
    await swipe(getButton(two, 'Move'), 0, -200);
    await expectBox(two, { y: 72 });

    // A window of 1280 by 800 at 200% and 400%.
    for (const zoom of [2, 4]) {
      await desktop.setViewportSize({ width: 1280 / zoom, height: 800 / zoom });
      for (const name of ['Shop', 'Add widget']) {
        await expect(desktop.getByRole('button', { name })).toBeInViewport({ ratio: 1 });
      }
      for (const each of [one, two]) {
        await chooseInMenu(each, 'Refresh');
        const { x, width } = await each.boundingBox();
        expect([x >= 0, x + width <= 1280 / zoom]).toEqual([true, true]);
      }
    }

    await desktop.setViewportSize({ width: 1280, height: 800 });
    await expectBox(two, { x: 480, y: 576, width: 400 });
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
