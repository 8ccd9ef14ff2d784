import { type OddHost, provideOddGlobals } from './odd/globals.ts';

/** Whether the user has agreed to run bundles' JavaScript. Scripts of the page can read and set this too. */
export interface ConsentFlag {
  get(): boolean;
  set(): void;
}

/**
 * Sets up the globals through which the page's own scripts register widgets, and returns their consent flag.
 */
export function providePageGlobals(host: OddHost): ConsentFlag {
  const { store } = provideOddGlobals(host).__odd;
  return {
    get: () => store.get('bundles.jsConfirmed') === true,
    set: () => store.set({ bundles: { jsConfirmed: true } }),
  };
}
