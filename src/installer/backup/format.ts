import * as z from 'zod/mini';
import { assertNoOverlap, assertReadable, unpackEntry } from '../../archive/unpack.ts';
import { writeArchive } from '../../archive/write.ts';
import { listZip } from '../../archive/zip-directory.ts';
import type { Files } from '../../bundle/bundle.ts';
import { normalizePath } from '../../bundle/paths.ts';
import { toIndexUrl } from '../../catalog/urls.ts';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { encodeUtf8 } from '../../common/text.ts';
import { isNewerVersion } from '../../common/versions.ts';
import {
  BACKUP_FORMAT,
  BACKUP_INDEX_FILE,
  BACKUP_VERSION,
  getBackupBundlePath,
  MAX_BACKUP_BYTES,
} from '../../protocol/backup.ts';
import { convertVersion1, version1Schema } from './version-1.ts';

const slugSchema = z.string().check(z.regex(/^[^/\p{Cs}]+$/u));

const catalogSchema = z.object({
  url: z.string().check(z.refine((url) => tryOrUndefined(() => toIndexUrl(url)) === url)),
  publicKey: z.optional(z.string().check(z.minLength(1))),
});

const indexSchema = z.object({
  bundles: z.array(
    z.object({ slug: slugSchema, catalog: z.optional(z.string()), revoked: z.optional(z.string()) }),
  ),
  /** The catalogs that the user added. */
  catalogs: z._default(z.array(catalogSchema), () => []),
  /** Each item is the key of a card, page or preference, the version of its type, and its value. */
  records: z.array(z.tuple([z.string(), z.number(), z.json()])),
  /** Each item is a slug, a space, a key and a text. */
  data: z.array(z.tuple([z.string(), z.string(), z.string(), z.string()])),
});

/** A backup is a zip of `backup.json` and `bundles/<slug>.wp`. */
export interface Backup extends z.output<typeof indexSchema> {
  /** Each bundle's `.wp` file, by slug. */
  archives: Map<string, Blob>;
}

export async function writeBackup({ archives, ...rest }: Backup): Promise<Blob> {
  const index = {
    format: BACKUP_FORMAT,
    version: BACKUP_VERSION,
    createdAt: new Date().toISOString(),
    ...rest,
  };
  const files: Files = new Map([[BACKUP_INDEX_FILE, encodeUtf8(JSON.stringify(index))]]);
  for (const [name, archive] of archives) {
    files.set(getBackupBundlePath(name), new Uint8Array(await archive.arrayBuffer()));
  }
  return new Blob([await writeArchive(files)], { type: 'application/zip' });
}

export async function readBackup(file: Blob): Promise<Backup> {
  if (file.size > MAX_BACKUP_BYTES) throw createInvalidBackupError('The file is over 1 GiB');
  const files = await unzip(new Uint8Array(await file.arrayBuffer())).catch((error: unknown) => {
    const isOverLimit = error instanceof DeskshopError && error.code === 'invalid_backup';
    throw isOverLimit ? error : createInvalidBackupError('The file is damaged, or is not a zip');
  });
  const text = await files.get(BACKUP_INDEX_FILE)?.text();
  if (text === undefined) throw createInvalidBackupError(`The file contains no ${BACKUP_INDEX_FILE}`);
  const json = parseIndex(text);
  if (json.format !== BACKUP_FORMAT)
    throw createInvalidBackupError(`The file’s ${BACKUP_INDEX_FILE} was written by another program`);
  if (isNewerVersion(json.version, BACKUP_VERSION)) {
    throw new DeskshopError(
      'newer_format',
      'A newer Deskshop made this backup. Update Deskshop to restore it.',
    );
  }
  const data = validate(
    indexSchema,
    json.version === BACKUP_VERSION
      ? json
      : { ...json, records: convertVersion1(validate(version1Schema, json)) },
  );
  const archives = new Map<string, Blob>();
  for (const bundle of data.bundles) {
    const archive = files.get(normalizePath(getBackupBundlePath(bundle.slug)));
    if (!archive) throw createInvalidBackupError(`The file lacks ${getBackupBundlePath(bundle.slug)}`);
    archives.set(bundle.slug, archive);
  }
  return { ...data, archives };
}

function validate<T>(schema: z.ZodMiniType<T>, json: unknown): T {
  const { data, error } = schema.safeParse(json);
  if (data) return data;
  throw createInvalidBackupError(
    `"${error?.issues[0]?.path.join('.')}" in the file’s ${BACKUP_INDEX_FILE} is missing or invalid`,
  );
}

function parseIndex(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch (error) {
    throw createInvalidBackupError(`The file’s ${BACKUP_INDEX_FILE} is not JSON (${errorMessage(error)})`);
  }
}

async function unzip(bytes: Uint8Array): Promise<Map<string, Blob>> {
  const entries = listZip(bytes).filter(({ isFolder }) => !isFolder);
  const unpackedBytes = entries.reduce((sum, { size }) => sum + size, 0);
  if (unpackedBytes > MAX_BACKUP_BYTES) throw createInvalidBackupError('The file unpacks to over 1 GiB');
  assertNoOverlap(entries, bytes);
  const files = new Map<string, Blob>();
  for (const entry of entries) {
    const path = normalizePath(entry.name ?? '');
    assertReadable(entry, path);
    files.set(path, new Blob([await unpackEntry(entry, path)]));
  }
  return files;
}

export function createInvalidBackupError(reason: string): DeskshopError {
  return new DeskshopError('invalid_backup', `${reason}. Choose an unmodified Deskshop backup.`);
}
