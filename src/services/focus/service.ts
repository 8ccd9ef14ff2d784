import * as z from 'zod/mini';
import { getProvider } from '../helpers/providers.ts';
import type { Service, ServiceHost } from '../types.ts';
import type { FocusSession } from './contract.ts';
import { methods } from './contract.ts';

const sessions: z.ZodMiniType<FocusSession[]> = z.array(
  z.object({ id: z.number(), startedAt: z.number(), endedAt: z.nullable(z.number()), task: z.string() }),
);

export default function createFocusService(host: ServiceHost): Service<typeof methods> {
  const timer = getProvider(host, 'pomodoro');
  return {
    methods,
    handlers: {
      sessions: (caller) => (timer.offers('sessions') ? timer.ask(caller, 'sessions', null, sessions) : []),
    },
  };
}
