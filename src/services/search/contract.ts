import type { Contract } from '../../sandbox/contract.ts';

/** The palette's searches. Only the user searches, so a frame has no method to call. */
export interface SearchContract extends Contract {
  name: 'search';
  /** The user chose the result with this id. */
  events: { choose: string };
  requests: { query: string };
}
