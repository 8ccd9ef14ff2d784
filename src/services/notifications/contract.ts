import * as z from 'zod/mini';
import type { Contract } from '../../sandbox/contract.ts';
import type { Methods, Signatures } from '../methods.ts';

export const methods = {
  show: {
    args: z.object({
      title: z.string('must be text').check(z.minLength(1, 'must not be empty')),
      body: z.optional(z.string('must be text')),
    }),
    permission: 'notifications',
  },
} satisfies Methods;

/** Shows a toast, or a system notification while the page is hidden. */
export interface NotificationsContract extends Contract {
  name: 'notifications';
  methods: Signatures<typeof methods>;
}
