import type { CodeManifest, View } from '../../bundle/bundle.ts';
import { openPacked, type PackedFiles, readScripts } from '../../bundle/packed-files.ts';
import { DeskshopError } from '../../common/errors.ts';
import { FORMATS } from '../../formats/list.ts';
import getNativeGuestScripts from '../../formats/native/guest-scripts.ts';
import type { Installer } from '../../installer/types.ts';
import routeFetch from '../../services/fetch/guest-route.ts?guest';
import services from '../../services/guest.ts?guest';
import type { InstalledRecord } from '../../store/types.ts';

export interface Code {
  files: PackedFiles;
  /** The guest scripts that prepare the frame and mount the bundle, in order. */
  scripts: string[];
  /** True if a script routes or navigates, which takes a frame with a real URL. */
  usesLocation: boolean;
}

/** A minifier cannot rename these. A false match only makes the frame start a little later. */
const LOCATION_USE = /\bpushState\b|\blocation\.(assign|replace|pathname|search|origin|host|href\s*=[^=])/;

/** Cards that start together share one read. It is evicted soon afterwards, to free the memory. */
const cache = new Map<string, Promise<Code>>();
const CACHE_TTL_MS = 2000;

export function loadCode(
  installer: Installer,
  record: InstalledRecord,
  view: View | undefined,
): Promise<Code> {
  const key = `${record.manifest.slug} ${record.revision} ${view?.name} ${record.grants.includes('server-fetch')}`;
  const cached = cache.get(key);
  if (cached) return cached;
  const code = readCode(installer, record, view);
  cache.set(key, code);
  const evict = (): boolean => cache.delete(key);
  code.then(() => setTimeout(evict, CACHE_TTL_MS), evict);
  return code;
}

async function readCode(
  installer: Installer,
  record: InstalledRecord,
  view: View | undefined,
): Promise<Code> {
  const manifest = record.manifest as CodeManifest;
  const format = FORMATS[manifest.format];
  if (!format) {
    throw new DeskshopError(
      'newer_format',
      `This Deskshop cannot run "${manifest.format}" bundles. Update it.`,
    );
  }
  const [files, foreignScripts] = await Promise.all([
    installer.readFiles(record),
    format.loadGuestScripts?.(),
  ]);
  const getGuestScripts = foreignScripts?.default ?? getNativeGuestScripts;
  const opened = openPacked(files);
  const [scripts, sources] = await Promise.all([
    getGuestScripts(manifest, view, opened),
    readScripts(opened),
  ]);
  return {
    files,
    scripts: [services, ...(record.grants.includes('server-fetch') ? [routeFetch] : []), ...scripts],
    usesLocation: sources.some((source) => LOCATION_USE.test(source)),
  };
}
