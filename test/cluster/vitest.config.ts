import { defineConfig } from 'vitest/config';
import { guestScriptsPlugin } from '../../scripts/build/guest-scripts.ts';
import { DEFINES } from '../../scripts/build/settings.ts';

export default defineConfig({
  define: DEFINES,
  plugins: [{ ...guestScriptsPlugin(), enforce: 'pre' }],
  test: { include: ['test/cluster/*.cluster.ts'], maxWorkers: 2, testTimeout: 600_000, hookTimeout: 120_000 },
});
