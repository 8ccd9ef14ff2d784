import { arrange } from '../../../src/desktop/cards/arrange.ts';

export const LAPTOP = { width: 1280, height: 752 };
export const PHONE = { width: 390, height: 796 };

export function createCard(id, { limits = {}, movable = true, resizable = true, ...stored } = {}) {
  const size = { minWidth: 160, minHeight: 120, defaultWidth: 360, defaultHeight: 200, ...limits };
  return { id, widgetId: id, widget: { size, movable, resizable }, ...stored };
}

export function createDragContext(id, cards, screen = LAPTOP) {
  const arrangement = arrange(cards, screen);
  const card = cards.find((other) => other.id === id);
  return { ...arrangement, cards, screen, card, rect: arrangement.rects.get(id) };
}
