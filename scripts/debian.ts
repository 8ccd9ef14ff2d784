import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/** Installs system packages, where that takes no password: as root on Debian. Apt's options may lead. */
export function installFromDebian(...packages: string[]): boolean {
  if (process.getuid?.() !== 0 || !existsSync('/etc/debian_version')) return false;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  const apt = (...args: string[]): boolean =>
    spawnSync('apt-get', args, { stdio: 'inherit', env }).status === 0;
  return apt('update', '-qq') && apt('install', '-qqy', ...packages);
}
