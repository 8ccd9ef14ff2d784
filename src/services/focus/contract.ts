import type { Contract } from '../../sandbox/contract.ts';
import { noArguments } from '../helpers/arguments.ts';
import { type Methods, returns, type Signatures } from '../methods.ts';

/** Times are in milliseconds since 1970. A session that is still running has no end. */
export type FocusSession = { id: number; startedAt: number; endedAt: number | null; task: string };

export const methods = {
  sessions: { args: noArguments, permission: 'focus', result: returns<FocusSession[]>() },
} satisfies Methods;

/** The focus sessions that the user ran in the Pomodoro widget. */
export interface FocusContract extends Contract {
  name: 'focus';
  methods: Signatures<typeof methods>;
}
