import { DeskshopError } from '../common/errors.ts';
import { joinGuestScripts, toExpression } from './bootstrap.ts';
import type { OnDemandScript } from './frame-contract.ts';
import runtime from './guest/runtime.ts?guest';

/** The guest scripts that a frame asks for when its bundle first needs them. */
const LOADERS: Record<OnDemandScript, () => Promise<string>> = {
  worker: async () => toExpression((await import('./guest/worker-scope.ts?guest')).default),
  nestedHost: async () => toExpression((await import('./guest/nested-host.ts?guest')).default),
  inlineModule: async () => toExpression((await import('./guest/inline-module.ts?guest')).default),
  nestedPage: async () => joinGuestScripts(runtime, [(await import('./guest/nested-page.ts?guest')).default]),
};

export function loadOnDemandScript(name: string): Promise<string> {
  if (Object.hasOwn(LOADERS, name)) return LOADERS[name as OnDemandScript]();
  throw new DeskshopError('not_found', `There is no guest script "${name}".`);
}
