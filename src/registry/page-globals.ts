import { errorMessage, tryOrUndefined } from '../common/errors.ts';
import { type ConsentFlag, providePageGlobals } from '../formats/page-globals.ts';
import type { Prompts } from '../installer/types.ts';
import type { Log } from './log.ts';
import { exposeMountTable, registerWidget } from './mount-table.ts';

/** The globals outlive any one desktop, so they report to the one that was created last. */
let current: { prompts: Prompts; log: Log } | undefined;

/**
 * Sets up the page's globals. Returns the consent to run bundles' JavaScript, which lasts for the browser
 * session.
 */
export function connectPageGlobals(
  prompts: Prompts,
  log: Log,
  namespace: string,
  signal: AbortSignal,
): ConsentFlag {
  const reporter = { prompts, log };
  current = reporter;
  signal.addEventListener('abort', () => {
    if (current === reporter) current = undefined;
  });
  exposeMountTable();
  const consent = providePageGlobals({
    registerWidget,
    toast: (text, duration) => current?.prompts.toast(text, { duration }),
    report: (error, source) =>
      current?.log.add({ source: String(source ?? 'page'), kind: 'error', message: errorMessage(error) }),
  });

  // Where storage is blocked, the consent lasts as long as the page.
  const key = `deskshop:${namespace}:consent`;
  if (tryOrUndefined(() => sessionStorage.getItem(key)) === '1') consent.set();
  return {
    get: consent.get,
    set() {
      consent.set();
      tryOrUndefined(() => sessionStorage.setItem(key, '1'));
    },
  };
}
