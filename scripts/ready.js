// Installs and builds a fresh clone. This is plain JavaScript because nothing is installed yet when it first runs.
import { execSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';

const INSTALLED_LOCKFILE = 'node_modules/.package-lock.json';

if (
  !existsSync(INSTALLED_LOCKFILE) ||
  statSync(INSTALLED_LOCKFILE).mtimeMs < statSync('package-lock.json').mtimeMs
) {
  console.log('Installing packages…');
  run('npm ci --include=dev --ignore-scripts --no-audit --no-fund');
}
console.log('Building…');
// The build's sizes and counts are for whoever changes the code. Its errors still show.
run('npm run --silent build', 'ignore');
if (process.argv.includes('--browser')) run('npx tsx scripts/install-browser.ts');

function run(command, stdout = 'inherit') {
  try {
    execSync(command, { stdio: ['inherit', stdout, 'inherit'] });
  } catch {
    console.error(`"${command}" failed.`);
    process.exit(1);
  }
}
