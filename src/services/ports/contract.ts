import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments, payload, shortText } from '../helpers/arguments.ts';
import type { Methods, Signatures } from '../methods.ts';

const cause = z.object({ hops: z.optional(z.number()), wire: z.optional(z.string()) });

/** Comes with each event, and goes back with whatever its listener emits, so that the page can detect a loop. */
export type Cause = z.infer<typeof cause>;

export const methods = {
  emit: { args: z.object({ output: shortText, value: payload, cause: z.optional(cause) }), permission: null },
  /** Starts the `wire` events. */
  watch: { args: noArguments, permission: null },
} satisfies Methods;

/** Values that travel along wires. These need no permission, since only the user connects a wire. */
export interface PortsContract extends Contract {
  name: 'ports';
  methods: Signatures<typeof methods>;
  events: {
    input: { input: string; value: Json; from: string; cause: Cause };
    /** An output has a new receiver. */
    wire: { output: string; cause: Cause };
  };
}
