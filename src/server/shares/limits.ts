import { MIB } from '../../bundle/limits.ts';

/** `docs/sharing.md` lists them. */
export const SHARE_LIMITS = {
  /** The people of one card, with its owner and those who are only invited. */
  members: 20,
  /** The shared cards of one account, its own and others'. */
  cardsPerAccount: 50,
  invitationsPerAccount: 200,
  /** The open invitations from one person to another, so that nobody can use up someone's allowance. */
  invitationsPerPair: 10,
  invitationsPerHour: 60,
  noticesPerAccount: 50,
  /** What one card costs of an account's quota. */
  cardBytes: 10 * MIB,
} as const;
