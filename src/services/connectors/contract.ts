import * as z from 'zod/mini';
import type { CallParams, CallResult, ConnectorEvent } from '../../protocol/connectors.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { shortText } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const params = z.record(z.string(), z.unknown()) as z.ZodMiniType<CallParams, CallParams>;

/** Both handlers require the `connector:` permission of the connector that the bundle belongs to. */
export const methods = {
  call: {
    args: z.object({ name: shortText, params, forUser: z.optional(z.boolean()) }),
    permission: null,
    result: returns<CallResult>(),
  },
  request: { args: z.object({ method: shortText, params }), permission: null, result: returns<CallResult>() },
} satisfies Methods;

/** Between a connector's own views and the connector. Other bundles reach it through `calls`. */
export interface ConnectorsContract extends Contract {
  name: 'connectors';
  methods: Signatures<typeof methods>;
  events: { event: ConnectorEvent; missed: undefined };
}
