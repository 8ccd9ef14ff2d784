import type { Readable } from 'node:stream';
import { sql } from 'kysely';
import { KIB, LIMITS, MIB } from '../../bundle/limits.ts';
import { DeskshopError } from '../../common/errors.ts';
import { BACKUP_INDEX_FILE, getBackupBundlePath } from '../../protocol/backup.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { listHistory, writeList, writeProfile } from './account-files.ts';
import { listLeftOut, writeIndex } from './backup-index.ts';
import { type ExportedBundle, listBundles, readBundleFile } from './bundles.ts';
import { exportExtensions, exportFiles, exportThreads } from './extensions.ts';
import { exportSocial } from './social.ts';
import { type StreamedFile, streamZip } from './zip-stream.ts';

/** Restore reads the index as one string, and Chromium's longest is a little under 512 MiB. */
const MAX_INDEX_BYTES = 500 * MIB;
/** At least what a file adds in the zip's headers, and a bundle in the index. */
const FILE_OVERHEAD_BYTES = 8 * KIB;
/** The index and the files under `account/`. */
const OWN_FILE_COUNT = 8;
/** Deflate makes data that it cannot compress longer, by less than this share. */
const DEFLATE_GROWTH = 0.001;

/**
 * Returns an account as a backup, which is read from the database as it is sent. It rejects before the first byte
 * if Restore would refuse the result.
 */
export async function streamAccountZip(
  context: ServerContext,
  userId: string,
  baseUrl: string,
  signal: AbortSignal,
): Promise<Readable> {
  const { db } = context;
  const maxBytes = context.config.limits.exportBytes;
  const bundles = await listBundles(db, userId, baseUrl);
  const profile = await writeProfile(db, userId);
  const overhead = (bundles.length + OWN_FILE_COUNT) * FILE_OVERHEAD_BYTES;
  const room = maxBytes * (1 - DEFLATE_GROWTH) - overhead;
  assertRestorable(await measureIndex(db, userId), bundles, room - Buffer.byteLength(profile), maxBytes);

  let writtenBytes = 0;
  let hasLeftOut = false;
  const getFreeBytes = (): number => room - writtenBytes;
  const toFile = (
    path: string,
    read: () => AsyncIterable<string | Uint8Array> | Iterable<string>,
  ): StreamedFile => ({
    path,
    isCompressed: path.endsWith('.wp'),
    async *read() {
      for await (const part of read()) {
        const bytes = typeof part === 'string' ? Buffer.from(part) : part;
        writtenBytes += bytes.length;
        if (writtenBytes > room + overhead / 2)
          throw new DeskshopError('too_large', 'The account grew past the limit during its export.');
        yield bytes;
      }
    },
  });
  const onLeftOut = (): void => {
    hasLeftOut = true;
  };
  // What a restore needs comes first, and the lists get the room that is left.
  const files = [
    toFile(BACKUP_INDEX_FILE, () => writeIndex(context, userId, bundles, onLeftOut)),
    ...bundles.map((bundle) =>
      toFile(getBackupBundlePath(bundle.slug), () => readBundleFile(db, userId, bundle)),
    ),
    toFile('account/profile.json', () => [profile]),
    toFile('account/not-restorable.json', () =>
      writeList(hasLeftOut ? listLeftOut(db, userId) : [], getFreeBytes),
    ),
    toFile('account/extensions.json', () => writeList(exportExtensions(context, userId), getFreeBytes)),
    toFile('account/files.json', () => writeList(exportFiles(context, userId), getFreeBytes)),
    toFile('account/threads.json', () => writeList(exportThreads(context, userId), getFreeBytes)),
    toFile('account/social.json', () => writeList(exportSocial(context, userId), getFreeBytes)),
    toFile('account/history.json', () => writeList(listHistory(context, userId), getFreeBytes)),
  ];
  return streamZip(files, signal);
}

/** Returns at least the size of the records in the index. A key may double when it is split and decoded. */
async function measureIndex(db: Database, streamId: string): Promise<number> {
  const { bytes } = await db
    .selectFrom('records')
    .select(sql<number | null>`sum(2 * octet_length(key_json) + octet_length(text_json))`.as('bytes'))
    .where('stream_id', '=', streamId)
    .executeTakeFirstOrThrow();
  return Number(bytes);
}

function assertRestorable(
  indexBytes: number,
  bundles: ExportedBundle[],
  room: number,
  maxBytes: number,
): void {
  const totalBytes = bundles.reduce((sum, { size }) => sum + size, indexBytes);
  const toMib = (bytes: number): string => `${Math.ceil(bytes / MIB)} MiB`;
  const refuse = (problem: string): DeskshopError =>
    new DeskshopError(
      'too_large',
      `This account cannot be exported, because ${problem}. Uninstall something with its data, then export again.`,
    );
  if (totalBytes > room)
    throw refuse(`it takes about ${toMib(totalBytes)}, and a backup holds ${toMib(maxBytes)}`);
  if (indexBytes > MAX_INDEX_BYTES)
    throw refuse(`it has ${toMib(indexBytes)} of data, and a backup holds ${toMib(MAX_INDEX_BYTES)}`);
  if (bundles.length + OWN_FILE_COUNT > LIMITS.archiveEntries)
    throw refuse(`it has ${bundles.length} bundles, which is more than a zip holds`);
}
