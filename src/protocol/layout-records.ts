// The versions and checks of the records that describe a desktop. The store and the server's export share them.
export const CARD_VERSION = 2;
export const PAGE_VERSION = 1;
export const PREF_VERSION = 2;

interface PlacementFields {
  position?: { x: number; y: number };
  size?: { width: number; height: number };
}

interface CardFields {
  widgetId: string;
  pageId: string;
  number: number;
  order: number;
  wide?: PlacementFields;
  narrow?: PlacementFields;
}

export function isCardRecord({ widgetId, pageId, number, order, wide, narrow }: CardFields): boolean {
  return (
    typeof widgetId === 'string' &&
    typeof pageId === 'string' &&
    Number.isSafeInteger(number) &&
    number > 0 &&
    Number.isFinite(order) &&
    [wide, narrow].every(isPlacement)
  );
}

function isPlacement({ position, size }: PlacementFields = {}): boolean {
  const numbers = [...(position ? [position.x, position.y] : []), ...(size ? [size.width, size.height] : [])];
  return numbers.every(Number.isFinite);
}

export function isPageRecord({ name, order }: { name: string; order: number }): boolean {
  return typeof name === 'string' && Number.isFinite(order);
}
