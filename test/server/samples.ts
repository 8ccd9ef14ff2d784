import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type JSZip from 'jszip';
import { openBackup } from '../../src/server/database/backup.ts';
import { FEATURES } from '../../src/server/features.ts';
import { createTempDir, type TestServer } from './harness.ts';

/** Gives a server the database in a sample's zip. */
export async function restoreSample({ context }: TestServer, zip: JSZip): Promise<void> {
  const dir = createTempDir();
  writeFileSync(join(dir, 'backup'), await zip.file('deskshop.sqlite').async('uint8array'));
  await openBackup(join(dir, 'backup'), FEATURES, dir, (restoreInto) => restoreInto(context.db));
}
