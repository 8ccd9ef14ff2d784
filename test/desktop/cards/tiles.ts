import { arrange } from '../../../src/desktop/cards/arrange.ts';

export const LAPTOP = { width: 1280, height: 752 };
export const PHONE = { width: 390, height: 796 };

export function tile(id, { limits = {}, movable = true, resizable = true, ...card } = {}) {
  const size = { minWidth: 160, minHeight: 120, defaultWidth: 360, defaultHeight: 200, ...limits };
  return { id, widgetId: id, widget: { size, movable, resizable }, ...card };
}

export function situation(id, tiles, screen = LAPTOP) {
  const arrangement = arrange(tiles, screen);
  const tile = tiles.find((other) => other.id === id);
  return { ...arrangement, tiles, screen, tile, place: arrangement.places.get(id) };
}
