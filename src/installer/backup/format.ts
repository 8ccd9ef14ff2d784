import JSZip from 'jszip';
import * as z from 'zod/mini';
import { registryUrl } from '../../catalog/urls.ts';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';

const INDEX = 'backup.json';
const FORMAT = 'deskshop-backup';
const VERSION = 1;
const MOST_BYTES = 2 ** 30;

const slug = z.string().check(z.regex(/^[^/\p{Cs}]+$/u));

const catalog = z.object({
  url: z.string().check(z.refine((url) => tryOrUndefined(() => registryUrl(url)) === url)),
  publicKey: z.optional(z.string().check(z.minLength(1))),
});

const contents = z.object({
  bundles: z.array(z.object({ slug, catalog: z.optional(z.string()), revoked: z.optional(z.string()) })),
  /** Those that the user added. */
  catalogs: z._default(z.array(catalog), () => []),
  enabled: z.array(z.string()),
  cards: z.array(
    z.object({
      id: z.string(),
      widgetId: z.string(),
      position: z.optional(z.object({ x: z.number(), y: z.number() })),
      size: z.optional(z.object({ width: z.number(), height: z.number() })),
      paused: z.optional(z.boolean()),
    }),
  ),
  prefs: z.array(z.tuple([z.string(), z.json()])),
  /** Slug, space, key and text. */
  data: z.array(z.tuple([z.string(), z.string(), z.string(), z.string()])),
});

/** A backup is a zip of `backup.json` and `bundles/<slug>.wp`. */
export interface Backup extends z.output<typeof contents> {
  /** By slug. */
  archives: Map<string, Blob>;
}

export function isSecret(space: string): boolean {
  return space.startsWith('secret');
}

export async function writeBackup({ archives, ...rest }: Backup): Promise<Blob> {
  const zip = new JSZip();
  const index = { format: FORMAT, version: VERSION, createdAt: new Date().toISOString(), ...rest };
  zip.file(INDEX, new TextEncoder().encode(JSON.stringify(index)), { compression: 'DEFLATE' });
  for (const [name, archive] of archives) zip.file(`bundles/${name}.wp`, archive.arrayBuffer());
  return new Blob([await zip.generateAsync({ type: 'arraybuffer' })], { type: 'application/zip' });
}

export async function readBackup(file: Blob): Promise<Backup> {
  if (file.size > MOST_BYTES) throw notABackup('it is over 1 GiB');
  const parts = await unzip(await file.arrayBuffer()).catch((error) => {
    throw error instanceof DeskshopError ? error : notABackup('it is not a whole zip');
  });
  const text = await parts.get(INDEX)?.text();
  if (text === undefined) throw notABackup(`it holds no ${INDEX}`);
  const json = parse(text);
  if (json.format !== FORMAT) throw notABackup(`its ${INDEX} is another program’s`);
  if (Number(json.version) > VERSION) {
    throw new DeskshopError(
      'newer_format',
      'A newer Deskshop made this backup. Update Deskshop to restore it.',
    );
  }
  const { data, error } = contents.safeParse(json);
  if (!data) throw notABackup(`"${error.issues[0]?.path.join('.')}" in its ${INDEX} is missing or wrong`);
  const archives = new Map<string, Blob>();
  for (const bundle of data.bundles) {
    const archive = parts.get(`bundles/${bundle.slug}.wp`);
    if (!archive) throw notABackup(`it lacks bundles/${bundle.slug}.wp`);
    archives.set(bundle.slug, archive);
  }
  return { ...data, archives };
}

function parse(text: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(text) };
  } catch (error) {
    throw notABackup(`its ${INDEX} is not JSON (${errorMessage(error)})`);
  }
}

/** Counts bytes as they inflate. JSZip checks sums only while it loads, with no limit, so that comes second. */
async function unzip(bytes: ArrayBuffer): Promise<Map<string, Blob>> {
  const parts = new Map<string, Blob>();
  let total = 0;
  for (const entry of Object.values((await JSZip.loadAsync(bytes)).files)) {
    const chunks: Uint8Array<ArrayBuffer>[] = [];
    const stream = (entry as unknown as Streamable).internalStream('uint8array');
    await new Promise<void>((resolve, reject) => {
      stream.on('data', (chunk) => {
        total += chunk.length;
        if (total <= MOST_BYTES) return void chunks.push(chunk);
        stream.pause();
        reject(notABackup('it unpacks to over 1 GiB'));
      });
      stream.on('error', reject).on('end', resolve).resume();
    });
    parts.set(entry.name, new Blob(chunks));
  }
  await JSZip.loadAsync(bytes, { checkCRC32: true });
  return parts;
}

/** Documented by JSZip, and missing from its types. */
interface Streamable {
  internalStream(type: 'uint8array'): JSZip.JSZipStreamHelper<Uint8Array<ArrayBuffer>>;
}

function notABackup(why: string): DeskshopError {
  return new DeskshopError(
    'invalid_backup',
    `This file cannot be restored: ${why}. Choose a backup as Deskshop saved it.`,
  );
}
