import { expect, widgetFile } from '../harness.ts';

/** Returns a widget that shows a random number, which changes only when its frame reloads. */
export const createStampedWidget = (slug, manifest = {}) =>
  widgetFile(slug, `container.innerHTML = '<output>' + Math.random() + '</output>';`, {
    manifest: { defaultWidth: 360, defaultHeight: 200, ...manifest },
  });

export const getButton = (card, name) => card.getByRole('button', { name, exact: true });

export const expectBox = (card, box) => expect.poll(() => card.boundingBox()).toMatchObject(box);

export async function getCentre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Presses a handle and moves the mouse by `dx` and `dy`, without releasing the button. */
export async function startDrag(locator, dx, dy) {
  await locator.hover();
  const { x, y } = await getCentre(locator);
  await locator.page().mouse.down();
  await locator.page().mouse.move(x + dx, y + dy, { steps: 4 });
}

export async function drag(locator, dx, dy) {
  await startDrag(locator, dx, dy);
  await locator.page().mouse.up();
}

/** Drags or holds a finger. `heldSeconds` only sets the time in the events, so nothing waits for it. */
export async function touch(
  page,
  from,
  { dx = 0, dy = 0, heldSeconds = 0, whileHeld = async () => {} } = {},
) {
  const input = await page.context().newCDPSession(page);
  const timestamp = Date.now() / 1000;
  const send = (type, touchPoints, delay = 0) =>
    input.send('Input.dispatchTouchEvent', { type, touchPoints, timestamp: timestamp + delay });
  await send('touchStart', [from]);
  for (const fraction of dx || dy ? [0.5, 1] : []) {
    await send('touchMove', [{ x: from.x + dx * fraction, y: from.y + dy * fraction }]);
  }
  await whileHeld();
  await send('touchEnd', [], heldSeconds);
  await input.detach();
}

export const swipe = async (locator, dx, dy) => touch(locator.page(), await getCentre(locator), { dx, dy });

export const getTab = (page, name) => page.getByRole('tab', { name, exact: true });

export async function addPage(page, name) {
  await page.getByRole('button', { name: 'Page menu' }).click();
  await page.getByRole('menuitem', { name: 'New page' }).click();
  await page.getByLabel('Page name').fill(name);
  await page.keyboard.press('Enter');
  await expect(getTab(page, name)).toHaveAttribute('aria-selected', 'true');
}

/** Opens a card's permission prompt, checks that it names `request`, and presses one of its buttons. */
export async function answerPrompt(card, answer, request = 'was not allowed to') {
  await card.getByRole('button', { name: 'needs permission' }).click();
  await expect(card.page().getByRole('dialog')).toContainText(request);
  await getButton(card.page().getByRole('dialog'), answer).click();
}

export async function chooseInMenu(card, item) {
  await getButton(card, 'Options').click();
  await card.page().getByRole('menu').getByText(item, { exact: true }).click();
}
