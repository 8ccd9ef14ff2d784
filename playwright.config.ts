import { defineConfig } from '@playwright/test';
import { getTestLaunchOptions } from './test/e2e/launch-options.ts';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '**/*.spec.ts',
  fullyParallel: true,
  forbidOnly: true,
  workers: Number(process.env.TEST_WORKERS ?? 2),
  retries: 0,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: 'list',
  use: {
    launchOptions: getTestLaunchOptions(),
    viewport: { width: 1280, height: 800 },
    serviceWorkers: 'block',
    // With no GPU, drawing animations takes a tenth of the run. A test that needs them asks for 'no-preference'.
    reducedMotion: 'reduce',
  },
});
