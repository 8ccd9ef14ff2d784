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

export async function chooseInMenu(card, item) {
  await getButton(card, 'Options').click();
  await card.page().getByRole('menu').getByText(item, { exact: true }).click();
}
