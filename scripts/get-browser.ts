import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { findBrowser } from '../src/cli/browser.ts';

const succeeds = (command: string): boolean =>
  spawnSync(command, {
    shell: true,
    stdio: 'inherit',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  }).status === 0;

function fromDebian(): boolean {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return false;
  return succeeds('apt-get update -qq && apt-get install -qqy chromium fonts-inter fonts-noto-color-emoji');
}

if (!findBrowser() && !existsSync(chromium.executablePath())) {
  console.log('No Chrome or Chromium was found, so one is being installed.');
  if (!fromDebian() && !succeeds('npx playwright install chromium')) {
    console.error('No browser could be installed. Install Chrome or Chromium, or set CHROME_PATH to one.');
    process.exit(1);
  }
}
