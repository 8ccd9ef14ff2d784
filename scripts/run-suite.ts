import { spawnSync } from 'node:child_process';
import { ROOT } from './build/paths.ts';
import { installFromDebian } from './debian.ts';

/** Installs the Debian packages that a suite lacks, or exits with `elsewhere` as advice for other systems. */
export function requirePackages(missing: string[], elsewhere: string): void {
  if (missing.length === 0 || installFromDebian('--no-install-recommends', ...missing)) return;
  console.error(`These tests need ${missing.join(', ')}. On Debian or Ubuntu:
  sudo apt-get install --no-install-recommends ${missing.join(' ')}
Elsewhere, ${elsewhere}.`);
  process.exit(1);
}

/** Builds, unless the command line has `--no-build`, and runs a test runner with the other options. */
export function runSuite(...runner: string[]): void {
  const options = process.argv.slice(2);
  if (!options.includes('--no-build')) runNode(['--import', 'tsx', 'scripts/build.ts']);
  runNode([...runner, ...options.filter((option) => option !== '--no-build')]);
}

function runNode(args: string[]): void {
  const { status } = spawnSync(process.execPath, args, { cwd: ROOT, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}
