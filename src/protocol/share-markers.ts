export type ShareRole = 'owner' | 'edit' | 'read';

/**
 * Followed by a card's id, this names the preference that marks the card as shared. Only the server sets it, and a
 * device that deletes it leaves the share.
 */
export const SHARE_PREF = 'shared:';
export const SHARE_KEY_PREFIX = `pref/${SHARE_PREF}`;

export type ShareMarker = { slug: string; role: ShareRole };
