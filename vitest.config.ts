import { defineConfig } from 'vitest/config';
import { bundleGuest, DEFINES } from './scripts/build/page-bundler.ts';

// Tests expect dates and numbers in US English, whatever the machine's language. Workers inherit this.
process.env.LC_ALL = 'en_US.UTF-8';

export default defineConfig({
  define: DEFINES,
  plugins: [
    {
      name: 'guest-scripts',
      enforce: 'pre',
      async load(id) {
        if (!id.endsWith('?guest')) return undefined;
        return `export default ${JSON.stringify(await bundleGuest(id.replace('?guest', '')))}`;
      },
    },
  ],
  test: { include: ['test/**/*.test.{ts,tsx}'], testTimeout: 60_000 },
});
