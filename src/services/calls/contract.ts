import validRange from 'semver/ranges/valid.js';
import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { optionalNumber, payload, shortText } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const MAX_TIMEOUT_MS = 60_000;

export const methods = {
  /** The handler requires `calls`, or for a connector's function its `connector:` permission. */
  call: {
    args: z.object({
      slug: shortText,
      name: shortText,
      payload,
      range: z.optional(
        shortText.check(z.refine((range) => validRange(range) !== null, 'must be a range, such as ^1.0.0')),
      ),
      timeout: optionalNumber(1, MAX_TIMEOUT_MS),
    }),
    permission: null,
    result: returns<Json>(),
  },
} satisfies Methods;

/** Calls from one bundle to a function that another exposes. */
export interface CallsContract extends Contract {
  name: 'calls';
  methods: Signatures<typeof methods>;
  /** By the name of the exposed function. `from` is the slug of the bundle that calls. */
  requests: Record<string, { payload: Json; from: string }>;
}
