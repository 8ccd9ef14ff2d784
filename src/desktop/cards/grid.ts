import { clamp } from '../../common/math.ts';
import { sizePreset } from '../../sdk/size-preset.ts';
import type { Box, Size } from '../geometry.ts';
import { type CardWithWidget, clampSize, GAP } from './geometry.ts';

/**
 * The space in which cards are laid out. A wide grid is the screen itself. A narrow grid always has two columns
 * of `SMALL_WIDTH`, which `toScreenBox` stretches, so that one phone layout fits every phone.
 */
export interface Grid extends Size {
  /** Which of a card's two placements applies. */
  layout: 'wide' | 'narrow';
  screenWidth: number;
}

export const SMALL_WIDTH = 168;
export const LARGE_WIDTH = 2 * SMALL_WIDTH + GAP;
export const MIN_WIDE_WIDTH = 600;

export function createGrid({ width, height }: Size): Grid {
  return width < MIN_WIDE_WIDTH
    ? { layout: 'narrow', width: LARGE_WIDTH + 2 * GAP, height, screenWidth: width }
    : { layout: 'wide', width, height, screenWidth: width };
}

/** Returns a phone's margin and column width. The margin shrinks so that two small cards fit into 360 px. */
function getPhoneColumns({ screenWidth }: Grid): { margin: number; column: number } {
  const margin = clamp(Math.floor((screenWidth - 2 * SMALL_WIDTH) / 3), 8, 16);
  return { margin, column: Math.floor((screenWidth - 3 * margin) / 2) };
}

/** Returns the size that the user chose, or the default. An update may have narrowed the limits since then. */
export function getChosenSize(card: CardWithWidget, { layout }: Grid): Size {
  const { size, resizable } = card.widget;
  const chosen = resizable && (card[layout]?.size ?? card.wide?.size);
  return clampSize(chosen || { width: size.defaultWidth, height: size.defaultHeight }, card.widget);
}

/** Returns the room that a card takes on the grid. */
export function getCardSize(card: CardWithWidget, grid: Grid): Size {
  const { width, height } = getChosenSize(card, grid);
  if (grid.layout === 'wide') return { width: Math.min(width, grid.width - 2 * GAP), height };
  const minWidth = card.widget.resizable ? card.widget.size.minWidth : width;
  const fitsOneColumn = sizePreset(width, height) === 'small' && minWidth <= getPhoneColumns(grid).column;
  return { width: fitsOneColumn ? SMALL_WIDTH : LARGE_WIDTH, height };
}

/** Returns where a box of the grid is drawn. On a phone, a card that cannot fill its columns is centred. */
export function toScreenBox(box: Box, card: CardWithWidget, grid: Grid): Box {
  if (grid.layout === 'wide') return box;
  const { margin, column } = getPhoneColumns(grid);
  const room = box.width > SMALL_WIDTH ? grid.screenWidth - 2 * margin : column;
  const left = box.x > GAP ? grid.screenWidth - margin - column : margin;
  const { resizable, size } = card.widget;
  const width = Math.min(room, resizable ? (size.maxWidth ?? room) : size.defaultWidth);
  return { ...box, x: left + Math.floor((room - width) / 2), width };
}
