import { installFromDebian } from './debian.ts';
import {
  listMissingForCluster,
  listMissingForFirefox,
  listMissingForPostgres,
  listMissingForWebKit,
  listMissingForWordPress,
} from './system-packages.ts';

// Installs ahead of time what each suite would install for itself. If this cannot, the suite says what it needs.

/** Waiting for the disk after every file is much of an install's time, and a test machine can do without it. */
const NO_FSYNC = '--option=Dpkg::Options::=--force-unsafe-io';

const missing = [
  ...listMissingForPostgres(),
  ...listMissingForCluster(),
  ...listMissingForWordPress(),
  ...listMissingForWebKit(),
];
if (missing.length > 0) installFromDebian(NO_FSYNC, '--no-install-recommends', ...missing);
// Firefox gets its codecs as a recommended package.
const firefox = listMissingForFirefox();
if (firefox.length > 0) installFromDebian(NO_FSYNC, ...firefox);
