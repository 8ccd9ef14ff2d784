import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { ROOT } from './build/paths.ts';
import { installFromDebian } from './debian.ts';
import { listMissingForWordPress } from './system-packages.ts';

// Runs the browser tests on a real WordPress, which `test/hosts/wordpress/site.ts` starts and stops.

function run(command: string, args: string[]): void {
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const missing = listMissingForWordPress();
if (missing.length > 0 && !installFromDebian('--no-install-recommends', ...missing)) {
  console.error(`These tests need ${missing.join(', ')}. On Debian or Ubuntu:
  sudo apt-get install --no-install-recommends ${missing.join(' ')}
Elsewhere, install them your own way, and set WORDPRESS_DIR to a folder that holds WordPress.`);
  process.exit(1);
}

const options = process.argv.slice(2);
if (!options.includes('--no-build')) run(process.execPath, ['--import', 'tsx', 'scripts/build.ts']);
run(process.execPath, [
  createRequire(import.meta.url).resolve('@playwright/test/cli'),
  'test',
  '--config',
  'test/hosts/wordpress/playwright.config.ts',
  ...options.filter((option) => option !== '--no-build'),
]);
