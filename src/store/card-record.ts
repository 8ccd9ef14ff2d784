import type { Card } from './types.ts';

/** A card as it is stored. Its record outlives its place on the desktop, because its id names its data. */
export interface CardRecord extends Omit<Card, 'id' | 'publicId'> {
  /** Cards are listed in this order, lowest first. */
  order: number;
  /**
   * Why it is not on the desktop: its widget is switched off, the user removed it, or its widget has only run
   * without a card.
   */
  status?: 'disabled' | 'removed' | 'reserved';
  removedAt?: number;
}

export function toPublicId(widgetId: string, number: number): string {
  return number === 1 ? widgetId : `${widgetId}#${number}`;
}

/** Returns the lowest card number that is not among `taken`. */
export function findFreeNumber(taken: number[]): number {
  let number = 1;
  while (taken.includes(number)) number++;
  return number;
}
