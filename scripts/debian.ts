import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/**
 * Installs system packages if that needs no password, which means as root on Debian. Returns whether it did.
 * The list may start with options for apt.
 */
export function installFromDebian(...packages: string[]): boolean {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const runApt = (...args: string[]): boolean =>
    spawnSync('apt-get', args, { stdio: 'inherit', env }).status === 0;
  return runApt('update', '-qq') && runApt('install', '-qqy', ...packages);
}
