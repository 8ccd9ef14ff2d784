import { hash } from 'node:crypto';
import { tryOrUndefined } from '../../common/errors.ts';
import {
  DOCUMENTS_SPACE,
  FILES_SPACE,
  QUEUE_SPACE,
  SETTINGS_PREFIX,
  splitKey,
  WIRES_SPACE,
} from '../../protocol/data-keys.ts';

/** The records that share a history: a card's data and settings, or with no card a bundle's files and documents. */
export interface Group {
  hash: string;
  slug: string;
  cardId: string | null;
}

/** Returns 132 bits of SHA-256. The text goes through JSON, in which half of a surrogate pair stays distinct. */
export function hashText(text: string): string {
  return hash('sha256', JSON.stringify(text), 'base64url').slice(0, 22);
}

export function getGroupHash(slug: string, cardId: string | null): string {
  return hashText(JSON.stringify([slug, cardId]));
}

/**
 * Returns the value of `records.collection` for a key, and its group if it has a history. The key's stored row saves
 * hashing them again.
 */
export function describeKey(
  key: string,
  stored?: { collection: string; group_hash: string | null },
): { collection: string; group?: Group; name?: string } {
  const [slug, space, name] = tryOrUndefined(() => splitKey(key)) ?? [];
  if (slug === undefined || space === undefined) return { collection: key.slice(0, key.indexOf('/')) };
  const collection = stored?.collection ?? hashText(slug);
  // Putting these back would repeat jobs, or rewire other cards.
  if (space === QUEUE_SPACE || space === WIRES_SPACE) return { collection, name };
  const isShared = space === FILES_SPACE || space === DOCUMENTS_SPACE;
  const cardId = isShared
    ? null
    : space.slice(space.startsWith(SETTINGS_PREFIX) ? SETTINGS_PREFIX.length : 0);
  return {
    collection,
    name,
    group: { hash: stored?.group_hash ?? getGroupHash(slug, cardId), slug, cardId },
  };
}
