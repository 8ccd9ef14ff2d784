import { expect, widgetFile } from '../harness.ts';

/** Shows a number that only a reload of its frame changes. */
export const stamped = (slug, manifest = {}) =>
  widgetFile(slug, `container.innerHTML = '<output>' + Math.random() + '</output>';`, {
    manifest: { defaultWidth: 360, defaultHeight: 200, ...manifest },
  });

export const handle = (card, name) => card.getByRole('button', { name, exact: true });

export const expectBox = (card, box) => expect.poll(() => card.boundingBox()).toMatchObject(box);

export async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

/** Presses a handle and moves the mouse by so much, without letting go. */
export async function pull(locator, dx, dy) {
  await locator.hover();
  const { x, y } = await centreOf(locator);
  await locator.page().mouse.down();
  await locator.page().mouse.move(x + dx, y + dy, { steps: 4 });
}

export async function drag(locator, dx, dy) {
  await pull(locator, dx, dy);
  await locator.page().mouse.up();
}

export async function choose(card, item) {
  await handle(card, 'Options').click();
  await card.page().getByRole('menu').getByText(item, { exact: true }).click();
}
