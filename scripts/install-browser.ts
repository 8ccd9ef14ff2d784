import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { findBrowser } from '../src/cli/browser.ts';
import { installFromDebian } from './debian.ts';

if (!findBrowser() && !existsSync(chromium.executablePath())) {
  console.log('No Chrome or Chromium was found, so one is being installed.');
  const installed =
    installFromDebian('chromium', 'chromium-headless-shell', 'fonts-inter', 'fonts-noto-color-emoji') ||
    spawnSync('npx playwright install chromium', { shell: true, stdio: 'inherit' }).status === 0;
  if (!installed) {
    console.error('No browser could be installed. Install Chrome or Chromium, or set CHROME_PATH to one.');
    process.exit(1);
  }
}
