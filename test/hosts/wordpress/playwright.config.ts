import { defineConfig } from '@playwright/test';
import base from '../../../playwright.config.ts';
import { HOST } from './site.ts';

const launchOptions = base.use.launchOptions;

export default defineConfig({
  ...base,
  testDir: '.',
  outputDir: '../../../test-results/wordpress',
  workers: 1,
  timeout: 240_000,
  use: {
    ...base.use,
    actionTimeout: 60_000,
    launchOptions: {
      ...launchOptions,
      // The site's host name resolves to loopback without being a secure context. No other name resolves.
      args: [
        ...(launchOptions.args ?? []),
        `--host-resolver-rules=MAP ${HOST} 127.0.0.1, MAP * ~NOTFOUND`,
        '--no-proxy-server',
      ],
    },
  },
});
