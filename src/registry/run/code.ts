import type { CodeManifest, View } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../bundle/errors.ts';
import { openPacked, type Packed } from '../../bundle/packed-files.ts';
import { FORMATS } from '../../formats/list.ts';
import { needsOf } from '../../formats/odd/needs.ts';
import relativePaths from '../../sandbox/guest/relative-paths.ts?guest';
import services from '../../services/guest.ts?guest';
import type { Entry } from '../../store/records.ts';
import type { Library } from '../library.ts';

export interface Code {
  files: Packed;
  /** Our own scripts that prepare the frame and mount the bundle, in order. */
  parts: string[];
}

/** Copies that start together share one reading. It is dropped afterwards, so that it holds no memory. */
const reading = new Map<string, Promise<Code>>();
const SHARED_FOR = 2000;

export function codeOf(library: Library, entry: Entry, view: View | undefined): Promise<Code> {
  const key = `${entry.manifest.slug} ${entry.revision} ${view?.name}`;
  const shared = reading.get(key);
  if (shared) return shared;
  const code = read(library, entry, view);
  reading.set(key, code);
  const forget = (): boolean => reading.delete(key);
  code.then(() => setTimeout(forget, SHARED_FOR), forget);
  return code;
}

async function read(library: Library, entry: Entry, view: View | undefined): Promise<Code> {
  const manifest = entry.manifest as CodeManifest;
  const format = FORMATS[manifest.format];
  if (!format) {
    throw new DeskshopError(
      'newer_format',
      `This Deskshop cannot run "${manifest.format}" bundles. Update it.`,
    );
  }
  const [packed, { default: partsFor }] = await Promise.all([library.files(entry), format.parts()]);
  const files = openPacked(packed);
  // The adapters of other formats are built on these two, and so always get them.
  const needs = manifest.format === 'odd' ? await needsOf(manifest, files) : undefined;
  const common = [
    needs?.relativePaths === false ? [] : relativePaths,
    needs?.services === false ? [] : services,
  ];
  return { files: packed, parts: [...common.flat(), ...(await partsFor(manifest, view, files))] };
}
