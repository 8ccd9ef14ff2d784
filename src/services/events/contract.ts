import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { payload, shortText } from '../helpers/arguments.ts';
import type { Methods, Signatures } from '../methods.ts';

export const methods = {
  subscribe: { args: z.object({ topic: shortText }), permission: 'events' },
  /** `unlessWired` leaves out the cards that a wire from the sender already reaches. */
  publish: {
    args: z.object({ topic: shortText, payload, unlessWired: z.optional(z.boolean()) }),
    permission: 'events',
  },
} satisfies Methods;

/** Broadcasts between bundles. */
export interface EventsContract extends Contract {
  name: 'events';
  methods: Signatures<typeof methods>;
  /** By the topic or pattern that the frame subscribed to. `from` is the sender's slug. */
  events: Record<string, { topic: string; payload: Json; from: string }>;
}
