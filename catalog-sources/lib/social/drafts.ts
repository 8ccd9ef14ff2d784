// Keeps what the user has typed and not yet sent.
import type { App } from './app.ts';

/** No place has this character in its name. */
const SEPARATOR = '|';

export interface DraftStore<Draft> {
  read(): Draft | undefined;
  /** `undefined` removes the draft. */
  write(draft: Draft | undefined): void;
}

export const createRandomId = (): string => crypto.getRandomValues(new Uint32Array(3)).join('-');

/** Drafts are kept per user, because a desktop can outlast a sign-out. */
const getPrefix = (app: App): string => `draft:${app.me.id}:`;

/** Lists the user's drafts, less those that a newer version of the widget saved. */
export function listDrafts(app: App): { key: string; place: string }[] {
  const { storage } = app.ctx;
  const prefix = getPrefix(app);
  return (storage.keys?.() ?? [])
    .filter((key) => key.startsWith(prefix) && storage.get<{ version: number }>(key)?.version === 1)
    .map((key) => ({ key, place: key.slice(prefix.length).split(SEPARATOR)[0] ?? '' }));
}

/**
 * Starts with the draft that was left in this place, on any device. The first change moves it to a key that no other
 * field writes, so two devices never mix their texts or raise a sync conflict.
 */
export function openDraft<Draft extends { version: 1 }>(app: App, place: string): DraftStore<Draft> {
  const { storage } = app.ctx;
  const ownKey = getPrefix(app) + place + SEPARATOR + createRandomId();
  let key = listDrafts(app).find((draft) => draft.place === place)?.key ?? ownKey;
  /** Holds the draft when the storage cannot. */
  let unsaved: Draft | undefined;
  return {
    read: () => unsaved ?? storage.get<Draft>(key) ?? undefined,
    write(draft) {
      const isFull = draft && (storage.set(ownKey, draft) as unknown) === false;
      unsaved = isFull ? draft : undefined;
      if (isFull) return;
      if (!draft || key !== ownKey) storage.remove(key);
      key = ownKey;
    },
  };
}
