import { errorMessage } from '../common/errors.ts';
import { provideOddGlobals } from '../formats/odd/globals.ts';
import provideHooks from '../formats/odd/guest-hooks.ts';
import type { InstallerOptions, Prompts } from '../installer/types.ts';
import type { Log } from './log.ts';
import { exposeMountTable, registerWidget } from './mount-table.ts';

const CONFIRMED = 'bundles.jsConfirmed';

/** The globals outlive any one desktop, so they speak to the one that was made last. */
let current: { prompts: Prompts; log: Log } | undefined;

/** Gives the page ODD's globals, and returns the session's consent, which is kept on `__odd.store`. */
export function providePageGlobals(
  prompts: Prompts,
  log: Log,
  namespace: string,
  stop: AbortSignal,
): InstallerOptions['codeConsent'] {
  const own = { prompts, log };
  current = own;
  stop.addEventListener('abort', () => {
    if (current === own) current = undefined;
  });
  exposeMountTable();
  const { store } = provideOddGlobals({
    registerWidget,
    toast: (text, duration) => current?.prompts.toast(text, { duration }),
    report: (error, source) =>
      current?.log.add({ source: String(source ?? 'page'), kind: 'error', message: errorMessage(error) }),
  }).__odd;
  provideHooks();

  const key = `deskshop:${namespace}:consent`;
  const confirm = (): void => store.set({ bundles: { jsConfirmed: true } });
  if (inSession((storage) => storage.getItem(key)) === '1') confirm();
  return {
    get: () => store.get(CONFIRMED) === true,
    set() {
      confirm();
      inSession((storage) => storage.setItem(key, '1'));
    },
  };
}

function inSession<T>(use: (storage: Storage) => T): T | undefined {
  try {
    return use(sessionStorage);
  } catch {
    // With no storage, consent lasts as long as the page.
    return undefined;
  }
}
