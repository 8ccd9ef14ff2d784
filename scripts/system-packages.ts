import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// What the tests outside `npm test` need from the system. Each list holds the Debian packages that are missing.

const POSTGRES_VERSIONS = '/usr/lib/postgresql';
export const FIREFOX = process.env.FIREFOX_PATH ?? '/usr/bin/firefox-esr';

// Debian keeps nginx, MariaDB's server and the tools that apt calls in /usr/sbin.
process.env.PATH += `${delimiter}/usr/sbin`;
const canRun = (command: string, ...args: string[]): boolean => spawnSync(command, args).status === 0;
const hasPhpExtension = (extension: string): boolean =>
  canRun('php', '-r', `exit(+!extension_loaded("${extension}"));`);

/** Returns the folder of PostgreSQL's programs, which Debian keeps off the PATH. */
export function findPostgresPrograms(): string | undefined {
  const versions = existsSync(POSTGRES_VERSIONS) ? readdirSync(POSTGRES_VERSIONS) : [];
  return [
    ...versions
      .sort((a, b) => Number(b) - Number(a))
      .map((version) => join(POSTGRES_VERSIONS, version, 'bin')),
    ...(process.env.PATH ?? '').split(delimiter),
  ].find((folder) => existsSync(join(folder, 'initdb')));
}

export function listMissingForPostgres(): string[] {
  return findPostgresPrograms() ? [] : ['postgresql'];
}

export function listMissingForCluster(): string[] {
  return canRun('nginx', '-v') ? [] : ['nginx'];
}

export function listMissingForWordPress(): string[] {
  const isInstalled = {
    wordpress: existsSync(join(process.env.WORDPRESS_DIR ?? '/usr/share/wordpress', 'wp-settings.php')),
    'php-cli': canRun('php', '-v'),
    'php-mysql': hasPhpExtension('mysqli'),
    'php-zip': hasPhpExtension('zip'),
    'php-xml': hasPhpExtension('dom'),
    'mariadb-server': canRun('mariadbd', '--version'),
  };
  return Object.entries(isInstalled).flatMap(([name, installed]) => (installed ? [] : name));
}

export function listMissingForFirefox(): string[] {
  return existsSync(FIREFOX) ? [] : ['firefox-esr'];
}

export function listMissingForWebKit(): string[] {
  const packages = ['webkit2gtk-driver', 'gir1.2-webkit2-4.1', 'python3-gi', 'xvfb'];
  return packages.filter((name) => !canRun('dpkg', '--status', name));
}
