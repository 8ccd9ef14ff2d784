import * as z from 'zod/mini';
import { nothing } from './arguments.ts';
import { providerNamed } from './providers.ts';
import { type Host, method, type Service } from './service.ts';

const sessions = z.array(
  z.object({ id: z.number(), startedAt: z.number(), endedAt: z.nullable(z.number()), task: z.string() }),
);

/** Times are in milliseconds since 1970. One that is under way has no end. */
export type FocusSession = z.infer<typeof sessions>[number];

/** The focus sessions that the user ran in the Pomodoro widget. */
export default function createFocus(host: Host): Service {
  const timer = providerNamed(host, 'pomodoro');
  return {
    methods: {
      sessions: method({
        args: nothing,
        permission: 'focus',
        run: (caller) => (timer.offers('sessions') ? timer.ask(caller, 'sessions', null, sessions) : []),
      }),
    },
  };
}
