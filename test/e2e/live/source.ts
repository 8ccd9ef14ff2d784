import { startSource } from '../../server/source.ts';
import { test as base } from '../server/account-helpers.ts';

/** `startSource(handler)` opens a loopback server that sends no CORS headers, until the test ends. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern
  startSource: async ({}, use) => {
    const sources = [];
    await use(async (handler) => {
      const source = await startSource(handler);
      sources.push(source);
      return source;
    });
    await Promise.all(sources.map((source) => source.stop()));
  },
});
