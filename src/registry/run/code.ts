import type { CodeManifest, View } from '../../bundle/bundle.ts';
import { openPacked, type PackedFiles } from '../../bundle/packed-files.ts';
import { DeskshopError } from '../../common/errors.ts';
import { FORMATS } from '../../formats/list.ts';
import type { Installer } from '../../installer/types.ts';
import relativePaths from '../../sandbox/guest/relative-paths.ts?guest';
import services from '../../services/guest.ts?guest';
import type { InstalledRecord } from '../../store/types.ts';

export interface Code {
  files: PackedFiles;
  /** Our own scripts that prepare the frame and mount the bundle, in order. */
  parts: string[];
}

/** Copies that start together share one reading. It is dropped afterwards, so that it holds no memory. */
const reading = new Map<string, Promise<Code>>();
const SHARED_FOR = 2000;

export function loadCode(
  installer: Installer,
  record: InstalledRecord,
  view: View | undefined,
): Promise<Code> {
  const key = `${record.manifest.slug} ${record.revision} ${view?.name}`;
  const shared = reading.get(key);
  if (shared) return shared;
  const code = read(installer, record, view);
  reading.set(key, code);
  const forget = (): boolean => reading.delete(key);
  code.then(() => setTimeout(forget, SHARED_FOR), forget);
  return code;
}

async function read(installer: Installer, record: InstalledRecord, view: View | undefined): Promise<Code> {
  const manifest = record.manifest as CodeManifest;
  const format = FORMATS[manifest.format];
  if (!format) {
    throw new DeskshopError(
      'newer_format',
      `This Deskshop cannot run "${manifest.format}" bundles. Update it.`,
    );
  }
  const [files, { default: getGuestScripts }] = await Promise.all([
    installer.readFiles(record),
    format.loadGuestScripts(),
  ]);
  return {
    files,
    parts: [relativePaths, services, ...(await getGuestScripts(manifest, view, openPacked(files)))],
  };
}
