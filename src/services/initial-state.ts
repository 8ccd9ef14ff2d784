import { watchDesktop } from './desktop/snapshot.ts';
import type { Caller, ServiceHost } from './types.ts';

/** Returns the state that a frame must be able to read synchronously from the start, by contract name. */
export async function loadInitialState(host: ServiceHost, caller: Caller): Promise<Record<string, unknown>> {
  const desktop = watchDesktop(host, caller);
  if (!caller.manifest.settings) return { desktop };
  const { default: createSettingsService } = await import('./settings/service.ts');
  return { desktop, settings: await host.getService(createSettingsService).watch(caller) };
}
