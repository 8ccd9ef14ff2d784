import type { SizeLimits } from '../../bundle/bundle.ts';
import { clamp } from '../../common/math.ts';
import { GAP, MAX_STRETCH } from '../cards/geometry.ts';
import type { Box, Size } from '../geometry.ts';

interface Widget {
  size: SizeLimits;
  resizable: boolean;
}

/** A widget, its place in the given order, and the sizes that it may take. */
interface Item extends Required<SizeLimits> {
  index: number;
}

const MIN_ROW_HEIGHT = 168;
/** Widgets switch to their large design a little above this. */
const MAX_ROW_HEIGHT = 240;
const MAX_ROWS = 8;
/** How much each flaw counts against a layout, where stretching the cards counts 1. */
const COSTS = { narrowing: 4, emptySpace: 1, shape: 0.3, scrolling: 10 };

/**
 * Returns a box for each widget, so that together they form one centred block that fills the screen as far as
 * their limits allow. It tries each number of columns and rows, and keeps the one with the fewest flaws. A set that
 * would have to be squeezed hard to fit the screen runs on below it.
 */
export function compose(widgets: readonly Widget[], screen: Size): Box[] {
  const items = widgets.map(toItem);
  let best: { boxes: Box[]; cost: number } | undefined;
  for (let columnCount = 1; columnCount <= items.length; columnCount++) {
    const columns = distribute(items, columnCount);
    for (let rowCount = 1; rowCount <= MAX_ROWS; rowCount++) {
      const boxes = layOut(columns, rowCount, screen);
      const fitsAcross = getExtent(boxes).width <= screen.width - 2 * GAP;
      const cost = getCost(items, boxes, screen);
      if ((fitsAcross || columnCount === 1) && (!best || cost < best.cost)) best = { boxes, cost };
    }
  }
  return best ? centre(best.boxes, screen) : [];
}

function toItem({ size, resizable }: Widget, index: number): Item {
  const { defaultWidth, defaultHeight } = size;
  const fixed = {
    minWidth: defaultWidth,
    maxWidth: defaultWidth,
    minHeight: defaultHeight,
    maxHeight: defaultHeight,
  };
  const flexible = { maxWidth: size.maxWidth ?? Infinity, maxHeight: size.maxHeight ?? Infinity };
  return { ...size, ...(resizable ? flexible : fixed), index };
}

/** Puts each item, tallest first, into the column that is shortest so far. A column keeps the given order. */
function distribute(items: Item[], count: number): Item[][] {
  const columns = Array.from({ length: count }, (): Item[] => []);
  const getHeight = (column: Item[]): number => sum(column.map(({ defaultHeight }) => defaultHeight + GAP));
  for (const item of items.toSorted((a, b) => b.defaultHeight - a.defaultHeight)) {
    columns
      .reduce((shortest, column) => (getHeight(column) < getHeight(shortest) ? column : shortest))
      .push(item);
  }
  return columns.map((column) => column.toSorted((a, b) => a.index - b.index));
}

/** Returns the boxes in the widgets' order. All columns share their rows, so that edges line up across them. */
function layOut(columns: Item[][], rowCount: number, screen: Size): Box[] {
  const share = (length: number, count: number): number => snapDown((length - GAP) / count - GAP);
  const rowStep = clamp(share(screen.height, rowCount), MIN_ROW_HEIGHT, MAX_ROW_HEIGHT) + GAP;
  const boxes: Box[] = [];
  let x = 0;
  for (const column of columns) {
    const widest = Math.max(
      ...column.map((item) => Math.min(item.maxWidth, snapDown(item.defaultWidth * MAX_STRETCH))),
    );
    const minWidth = Math.max(...column.map((item) => item.minWidth));
    const columnWidth = Math.max(minWidth, Math.min(widest, share(screen.width, columns.length)));
    let y = 0;
    for (const { item, rows } of shareRows(column, rowCount, rowStep)) {
      const height = Math.min(rows * rowStep - GAP, item.maxHeight);
      boxes[item.index] = { x, y, width: Math.min(columnWidth, item.maxWidth), height };
      y += snapUp(height) + GAP;
    }
    x += snapUp(columnWidth) + GAP;
  }
  return boxes;
}

/** Gives each item the rows that it needs, and each spare row to the item that is furthest below its default. */
function shareRows(column: Item[], rowCount: number, rowStep: number): { item: Item; rows: number }[] {
  const shares = column.map((item) => ({ item, rows: Math.ceil((item.minHeight + GAP) / rowStep) }));
  for (let spare = rowCount - sum(shares.map(({ rows }) => rows)); spare > 0; spare--) {
    const [neediest] = shares
      .filter(({ item, rows }) => rows * rowStep - GAP < item.maxHeight)
      .sort((a, b) => b.item.defaultHeight / b.rows - a.item.defaultHeight / a.rows);
    if (neediest) neediest.rows++;
  }
  return shares;
}

function getCost(items: Item[], boxes: Box[], screen: Size): number {
  const distortions = boxes.map(({ width, height }, index) => {
    const { defaultWidth = width, defaultHeight = height } = items[index] ?? {};
    const widthCost = width < defaultWidth ? COSTS.narrowing : 1;
    return widthCost * Math.log(width / defaultWidth) ** 2 + Math.log(height / defaultHeight) ** 2;
  });
  const covered = sum(boxes.map(({ width, height }) => (width + GAP) * (height + GAP)));
  const emptyShare = Math.max(0, 1 - covered / (screen.width * screen.height));
  const block = getExtent(boxes);
  const shapeError = Math.log(block.width / block.height / (screen.width / screen.height)) ** 2;
  const overflow = Math.max(0, (block.height + 2 * GAP) / screen.height - 1);
  return (
    sum(distortions) / boxes.length +
    COSTS.emptySpace * emptyShare +
    COSTS.shape * shapeError +
    COSTS.scrolling * overflow
  );
}

function centre(boxes: Box[], screen: Size): Box[] {
  const { width, height } = getExtent(boxes);
  // Cards keep to the right, so that is the margin that snaps.
  const right = Math.max(GAP, GAP * Math.round((screen.width - width) / 2 / GAP));
  const left = screen.width - right - width;
  const top = Math.max(GAP, snapDown((screen.height - height) / 2));
  return boxes.map((box) => ({ ...box, x: box.x + left, y: box.y + top }));
}

function getExtent(boxes: Box[]): Size {
  return {
    width: Math.max(...boxes.map(({ x, width }) => x + width)),
    height: Math.max(...boxes.map(({ y, height }) => y + height)),
  };
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
const snapDown = (length: number): number => GAP * Math.floor(length / GAP);
const snapUp = (length: number): number => GAP * Math.ceil(length / GAP);
