import * as z from 'zod/mini';
import type { FocusSession } from '../bundle/activity.ts';
import { nothing } from './arguments.ts';
import { providerNamed } from './providers.ts';
import { type Host, method, type Service } from './service.ts';

const sessions: z.ZodMiniType<FocusSession[]> = z.array(
  z.object({ id: z.number(), startedAt: z.number(), endedAt: z.nullable(z.number()), task: z.string() }),
);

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
