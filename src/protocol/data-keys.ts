export function bundlePrefix(slug: string): string {
  return `data/${encodeURIComponent(slug)}/`;
}

export function spacePrefix(slug: string, space: string): string {
  return `${bundlePrefix(slug)}${encodeURIComponent(space)}/`;
}

/** Splits a database key under `data/`. Throws on any other key. */
export function splitKey(path: string): [slug: string, space: string, key: string] {
  const [, slug, space, key] = path.match(/^data\/([^/]*)\/([^/]*)\/(.*)/s) as string[];
  return [decodeURIComponent(slug as string), decodeURIComponent(space as string), key as string];
}

/** The wallpaper photo is stored as a bundle's data under this name, which no slug can be. */
export const PHOTO_OWNER = '@wallpaper';

/** The space of the wires that start at a bundle's cards. */
export const WIRES_SPACE = 'wires/v1';

/** Followed by a card's id, this names the space of that card's secret settings. */
export const SECRETS_PREFIX = 'secrets/v1/';

export function isSecretSpace(space: string): boolean {
  return space.startsWith(SECRETS_PREFIX);
}

export function isSecretKey(path: string): boolean {
  return path.split('/', 3)[2]?.startsWith(encodeURIComponent(SECRETS_PREFIX)) ?? false;
}

/** Followed by a card's id, this names the space of that card's other settings. */
export const SETTINGS_PREFIX = 'settings/v1/';
export const FILES_SPACE = 'files/v1';
export const DOCUMENTS_SPACE = 'documents/v1';
export const QUEUE_SPACE = 'queue/v1';

/** The key, in a card's space, that holds its frame's cookies. The frame's `localStorage` does not show it. */
export const COOKIES_KEY = 'localStorage:deskshop:cookies';

/** Matches what precedes a card's id in the names of its spaces. */
export const CARD_SPACE_PREFIX = /^(settings|secrets)\/v1\//;

/** Returns the card that a data key belongs to, if its space is a card's. */
export function getCardId(path: string): string {
  return splitKey(path)[1].replace(CARD_SPACE_PREFIX, '');
}

/**
 * Followed by a card's id, this names the preference that marks the card as shared. Only the server sets it, and a
 * device that deletes it leaves the share.
 */
export const SHARE_PREF = 'shared:';
export const SHARE_KEY_PREFIX = 'pref/shared:';
