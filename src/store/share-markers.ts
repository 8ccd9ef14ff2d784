import { SHARE_PREF } from '../protocol/data-keys.ts';
import type { ShareMarker } from '../protocol/shares.ts';
import type { Prefs } from './types.ts';

/** Returns the cards that this account shares with other people, by id. Reactive. */
export function listSharedCards(prefs: Prefs): Map<string, ShareMarker> {
  return new Map(
    prefs.list(SHARE_PREF).map(([name, marker]) => [name.slice(SHARE_PREF.length), Object(marker)]),
  );
}

/** Returns false for a card that someone else shares with this user. Reactive. */
export function isOwnCard(prefs: Prefs, cardId: string): boolean {
  const { role = 'owner' } = Object(prefs.get(`${SHARE_PREF}${cardId}`));
  return role === 'owner';
}

/** Call it before a bundle's data is erased. The server then ends this account's part, and erases nobody else's copy. */
export function leaveSharedCards(prefs: Prefs, slug: string): void {
  for (const [cardId, marker] of listSharedCards(prefs))
    if (marker.slug === slug) prefs.set(`${SHARE_PREF}${cardId}`, undefined);
}
