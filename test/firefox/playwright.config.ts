import { defineConfig } from '@playwright/test';

// Playwright only runs these tests. It cannot drive a stock Firefox, so Puppeteer does, over WebDriver BiDi.
export default defineConfig({
  forbidOnly: true,
  workers: 1,
  timeout: 240_000,
  expect: { timeout: 30_000 },
  reporter: 'list',
});
