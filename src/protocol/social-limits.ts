/** The limits of the social service that the browser knows too. `docs/social.md` lists them. */
export const SOCIAL_LIMITS = {
  displayNameLength: 50,
  bioLength: 300,
  /** The text of a post, message or comment. */
  textLength: 2000,
  /** The name of a room or topic. */
  nameLength: 100,
  pageSize: 100,
  roomsPerConnection: 20,
  /** Someone who has not said so again for this long has stopped typing. */
  typingMs: 6000,
} as const;

/** The name of a room or topic has no character that means anything in HTML. */
export const NAME_PATTERN = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} _.:/#-]*$/u;
export const NAME_RULE = 'must start with a letter or digit, and have only those, spaces and _ . : / # -';

export const DEFAULT_ROOM = 'global';
