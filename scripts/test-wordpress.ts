import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from './build/paths.ts';
import { installFromDebian } from './debian.ts';

// Runs the browser tests on a real WordPress, which `test/hosts/wordpress/site.ts` starts and stops.

// Debian keeps MariaDB's server, and the tools that apt calls, in /usr/sbin.
process.env.PATH += ':/usr/sbin';
const canRun = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;
const hasPhpExtension = (extension: string): boolean =>
  canRun('php', '-r', `exit(+!extension_loaded("${extension}"));`);

/** Debian's packages, each with a check for whether it is installed. */
const REQUIRED_PACKAGES: Record<string, () => boolean> = {
  wordpress: () => existsSync(join(process.env.WORDPRESS_DIR ?? '/usr/share/wordpress', 'wp-settings.php')),
  'php-cli': () => canRun('php', '-v'),
  'php-mysql': () => hasPhpExtension('mysqli'),
  'php-zip': () => hasPhpExtension('zip'),
  'php-xml': () => hasPhpExtension('dom'),
  'mariadb-server': () => canRun('mariadbd', '--version'),
};

function run(command: string, args: string[]): void {
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

const missing = Object.keys(REQUIRED_PACKAGES).filter((name) => !REQUIRED_PACKAGES[name]?.());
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
