import * as z from 'zod/mini';
import { DAY_MS } from '../../common/time.ts';
import type { Contract } from '../../sandbox/contract.ts';
import type { QueueMessage } from '../../sdk/context.ts';
import { optionalNumber, payload, shortText } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const delay = optionalNumber(0, 3650 * DAY_MS);

export const methods = {
  enqueue: {
    args: z.object({ topic: shortText, payload, key: z.optional(shortText), delay }),
    permission: 'queue',
    result: returns<{ id: string; deduplicated: boolean }>(),
  },
  consume: {
    args: z.object({ topic: shortText, limit: optionalNumber(1, 100), lease: optionalNumber(100, DAY_MS) }),
    permission: 'queue',
    result: returns<QueueMessage[]>(),
  },
  ack: { args: z.object({ id: shortText }), permission: 'queue' },
  nack: {
    args: z.object({ id: shortText, delay, error: z.optional(z.string('must be text')) }),
    permission: 'queue',
    result: returns<{ deadLettered: boolean }>(),
  },
  deadLetters: {
    args: z.object({ topic: z.optional(shortText) }),
    permission: 'queue',
    result: returns<QueueMessage[]>(),
  },
} satisfies Methods;

/** A job queue that survives reloads. Each job is delivered at least once. */
export interface QueueContract extends Contract {
  name: 'queue';
  methods: Signatures<typeof methods>;
}
