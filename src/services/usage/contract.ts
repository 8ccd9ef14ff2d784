import * as z from 'zod/mini';
import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';
import type { GoalProgress, UsageSpan, UsageSubject } from './types.ts';

const GROUPINGS = ['slug', 'category', 'hour', 'date'] as const;

export type Grouping = (typeof GROUPINGS)[number];

const date = z.optional(z.string().check(z.regex(/^\d{4}-\d\d-\d\d$/, 'must be a date such as 2025-03-31')));

export const methods = {
  totals: {
    args: z.object({ by: z.enum(GROUPINGS), from: date, to: date }),
    permission: 'usage',
    result: returns<UsageSpan[]>(),
  },
  /** The handler accepts either `usage` or `usage-live`. */
  status: {
    args: noArguments,
    permission: null,
    result: returns<{ recording: boolean; current: UsageSubject | null }>(),
  },
  /** Starts the `active` events. */
  watch: { args: noArguments, permission: 'usage-live' },
  goals: { args: noArguments, permission: 'usage-goals', result: returns<GoalProgress[]>() },
} satisfies Methods;

/** Time spent in this desktop's own apps and widgets, and the user's goals for it. */
export interface UsageContract extends Contract {
  name: 'usage';
  methods: Signatures<typeof methods>;
  events: {
    /** The user switched to this app or widget. */
    active: UsageSubject;
  };
}
