import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ROOT } from './build/page-bundler.ts';

// Runs the browser tests on a real WordPress, which `test/wordpress/site.ts` starts and stops.

const PATH = `${process.env.PATH}:/usr/sbin`;
const succeeds = (command: string, ...args: string[]): boolean =>
  spawnSync(command, args, { env: { ...process.env, PATH } }).status === 0;
const phpHas = (extension: string): boolean =>
  succeeds('php', '-r', `exit(+!extension_loaded("${extension}"));`);

/** Debian's packages, each with a check that it is there. */
const NEEDS: Record<string, () => boolean> = {
  wordpress: () => existsSync(join(process.env.WORDPRESS_DIR ?? '/usr/share/wordpress', 'wp-settings.php')),
  'php-cli': () => succeeds('php', '-v'),
  'php-mysql': () => phpHas('mysqli'),
  'php-zip': () => phpHas('zip'),
  'php-xml': () => phpHas('dom'),
  'mariadb-server': () => succeeds('mariadbd', '--version'),
};

function run(command: string, args: string[]): void {
  const env = { ...process.env, PATH, DEBIAN_FRONTEND: 'noninteractive' };
  const { status } = spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', env });
  if (status !== 0) process.exit(status ?? 1);
}

const missing = Object.keys(NEEDS).filter((name) => !NEEDS[name]?.());
if (missing.length > 0) {
  const install = ['install', '--yes', '--no-install-recommends', ...missing];
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) {
    console.error(
      `These tests need ${missing.join(', ')}. On Debian or Ubuntu:\n  sudo apt-get ${install.join(' ')}`,
    );
    console.error(
      'Elsewhere, install them your own way, and set WORDPRESS_DIR to a folder that holds WordPress.',
    );
    process.exit(1);
  }
  run('apt-get', ['update']);
  run('apt-get', install);
}

const options = process.argv.slice(2);
if (!options.includes('--no-build')) run(process.execPath, ['--import', 'tsx', 'scripts/build.ts']);
run(process.execPath, [
  createRequire(import.meta.url).resolve('@playwright/test/cli'),
  ...['test', '--config', 'test/wordpress/playwright.config.ts'],
  ...options.filter((option) => option !== '--no-build'),
]);
