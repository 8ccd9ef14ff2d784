import { createRequire } from 'node:module';
import { requirePackages, runSuite } from './run-suite.ts';
import { listMissingForWordPress } from './system-packages.ts';

// Runs the browser tests on a real WordPress, which `test/hosts/wordpress/site.ts` starts and stops.

requirePackages(
  listMissingForWordPress(),
  'install them your own way, and set WORDPRESS_DIR to a folder that holds WordPress',
);
const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
runSuite(playwright, 'test', '--config', 'test/hosts/wordpress/playwright.config.ts');
