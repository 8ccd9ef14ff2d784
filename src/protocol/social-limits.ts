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
