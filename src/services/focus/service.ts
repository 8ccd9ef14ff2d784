import * as z from 'zod/mini';
import { noArguments } from '../helpers/arguments.ts';
import { getProvider } from '../helpers/providers.ts';
import { method, type Service, type ServiceHost } from '../types.ts';
import type { FocusSession } from '../usage/types.ts';

const sessions: z.ZodMiniType<FocusSession[]> = z.array(
  z.object({ id: z.number(), startedAt: z.number(), endedAt: z.nullable(z.number()), task: z.string() }),
);

/** The focus sessions that the user ran in the Pomodoro widget. */
export default function createFocus(host: ServiceHost): Service {
  const timer = getProvider(host, 'pomodoro');
  return {
    methods: {
      sessions: method({
        args: noArguments,
        permission: 'focus',
        run: (caller) => (timer.offers('sessions') ? timer.ask(caller, 'sessions', null, sessions) : []),
      }),
    },
  };
}
