import type { Card, Layout } from './types.ts';

/** Returns a widget's cards that are not paused. Reactive. */
export function listRunningCards({ cards }: Layout, widgetId: string): Card[] {
  return cards.value.filter((card) => card.widgetId === widgetId && !card.paused);
}

/** Returns whether a widget has cards, and all of them are paused. Reactive. */
export function isPaused(layout: Layout, widgetId: string): boolean {
  return (
    layout.cards.value.some((card) => card.widgetId === widgetId) &&
    listRunningCards(layout, widgetId).length === 0
  );
}

/** Returns the card id of a widget that runs on another host's storage. */
export function getHostedCardId(widgetId: string): string {
  return `${widgetId}@host`;
}

/** Tells the cards of one widget apart: "Chart", "Chart 2". */
export function getCardLabel(widgetLabel: string, { number }: Pick<Card, 'number'>): string {
  return number > 1 ? `${widgetLabel} ${number}` : widgetLabel;
}
