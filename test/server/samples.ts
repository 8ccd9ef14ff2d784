import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { openBackup } from '../../src/server/database/backup.ts';
import { FEATURES } from '../../src/server/features.ts';
import { sample } from '../store/samples.ts';
import { createTempDir, type TestServer } from './harness.ts';

/** Gives a server the database in a sample, and returns the sample's `sample.json` as `facts`. */
export async function restoreSample({ context }: TestServer, name: string) {
  const zip = await JSZip.loadAsync(sample(name));
  const dir = createTempDir();
  writeFileSync(join(dir, 'backup'), await zip.file('deskshop.sqlite').async('uint8array'));
  await openBackup(join(dir, 'backup'), FEATURES, dir, (restoreInto) => restoreInto(context.db));
  return { facts: JSON.parse(await zip.file('sample.json').async('string')) };
}
