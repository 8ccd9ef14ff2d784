import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './paths.ts';

export const VERSION: string = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version;

/** The global constants that `src/assets.d.ts` declares. */
export const DEFINES = { DESKSHOP_VERSION: JSON.stringify(VERSION) };

export const BROWSERS = ['chrome120', 'firefox128', 'safari17'];
