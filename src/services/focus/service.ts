import * as z from 'zod/mini';
import { getProvider } from '../helpers/providers.ts';
import type { Service, ServiceHost } from '../types.ts';
import { type FocusSession, methods } from './contract.ts';

const sessionsSchema: z.ZodMiniType<FocusSession[]> = z.array(
  z.object({ id: z.number(), startedAt: z.number(), endedAt: z.nullable(z.number()), task: z.string() }),
);

export default function createFocusService(host: ServiceHost): Service<typeof methods> {
  const provider = getProvider(host, 'pomodoro');
  return {
    methods,
    handlers: {
      sessions: (caller) =>
        provider.exposes('sessions') ? provider.request(caller, 'sessions', null, sessionsSchema) : [],
    },
  };
}
