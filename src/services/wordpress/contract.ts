import * as z from 'zod/mini';
import type { Json } from '../../common/json.ts';
import type { Contract } from '../../sandbox/contract.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

const ROUTE = /^(\/[\w-][\w.-]*)+$/;

export const methods = {
  /** The handler requires the `route:` permission of the route that is asked for. */
  get: {
    args: z.object({
      route: z.string('must be text').check(z.regex(ROUTE, 'must be a path such as /wp/v2/posts')),
      query: z.optional(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]))),
    }),
    permission: null,
    result: returns<{ body: Json; total?: number }>(),
  },
} satisfies Methods;

/** Reads REST routes of the WordPress site as the current user. */
export interface WordPressContract extends Contract {
  name: 'wordpress';
  methods: Signatures<typeof methods>;
}
