import type { HistoryEntry } from '../../protocol/history.ts';
import { getCardLabel } from '../../store/cards.ts';
import type { DesktopContext, HistoryTarget } from '../context.ts';

/** Returns the name of a card, or of its bundle where the card is gone or there is none. Reactive. */
export function getTargetLabel(
  { installer, registry }: DesktopContext,
  { slug, cardId }: HistoryTarget,
): string {
  // The desktop keeps its own data, such as the wallpaper photo, under slugs that no bundle can have.
  const ownLabel = slug.replace(/^@(.)/, (_, initial: string) => initial.toUpperCase());
  const label =
    installer.installed.value.find(({ manifest }) => manifest.slug === slug)?.manifest.label ?? ownLabel;
  const card = registry.layout.cards.value.find(({ id }) => id === cardId);
  return card ? getCardLabel(label, card) : label;
}

export function toTarget({ slug, cardId, id }: HistoryEntry): HistoryTarget {
  return { slug, cardId: cardId ?? undefined, entryId: id };
}

/** Returns "Today", "Yesterday" or a date, by this device's calendar. */
export function formatDay(time: string, now: Date = new Date()): string {
  const date = new Date(time);
  const yesterday = new Date(now.getFullYear(), now.getMonth(), now.getDate() - 1);
  if (date.toDateString() === now.toDateString()) return 'Today';
  if (date.toDateString() === yesterday.toDateString()) return 'Yesterday';
  return date.toLocaleDateString('en', { weekday: 'long', month: 'long', day: 'numeric' });
}

export function formatTime(time: string, showsSeconds = false): string {
  return new Date(time).toLocaleTimeString(undefined, { timeStyle: showsSeconds ? 'medium' : 'short' });
}

export function formatDayAndTime(time: string): string {
  return `${formatDay(time)} at ${formatTime(time)}`;
}
