import * as z from 'zod/mini';
import type { Service, ServiceHost } from '../types.ts';
import { METHOD_NAMES } from './method-names.ts';
import { createNoServerError } from './no-server-error.ts';
import { createOutageToast } from './outage-toast.ts';

/** The builds that never have a server use this in place of `service.ts`. Listening is allowed, and receives nothing. */
export default function createSocialService(host: ServiceHost): Service {
  const service: Service = { methods: {}, handlers: {} };
  function add(name: string, handler: () => unknown): void {
    service.methods[name] = { args: z.unknown(), permission: null };
    service.handlers[name] = handler as () => undefined;
  }
  for (const name of METHOD_NAMES) add(name, () => Promise.reject(createNoServerError()));
  for (const name of ['subscribe', 'unsubscribe']) add(name, () => undefined);
  const showOutage = createOutageToast(host);
  add('showOutage', () => showOutage(createNoServerError()));
  return service;
}
