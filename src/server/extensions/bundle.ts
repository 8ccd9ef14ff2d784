// Turns an extension's files into a bundle. It runs in the worker thread.
import { type Program, parse } from 'acorn';
import { writeArchive } from '../../archive/write.ts';
import type { Bundle, Files } from '../../bundle/bundle.ts';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { decodeUtf8 } from '../../common/text.ts';
import { readBundle } from '../../formats/read.ts';

interface BuiltBundle extends Bundle {
  /** The `.wp`. The same files always give the same bytes. */
  zip: Uint8Array<ArrayBuffer>;
}

/** Parses a module or a classic script without running it. The error has the line and column. */
export function parseScript(source: string, path: string): Program {
  const script = tryOrUndefined(() => parse(source, { ecmaVersion: 'latest', sourceType: 'script' }));
  try {
    return script ?? parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch (error) {
    throw new DeskshopError('script_error', `${path} has a syntax error: ${errorMessage(error)}.`);
  }
}

/** Zips files, validates the zip as the Shop would, and checks the syntax of its scripts. Nothing is run. */
export async function buildBundle(files: Files): Promise<BuiltBundle> {
  const zip = await writeArchive(files);
  const bundle = await readBundle(zip);
  for (const [path, bytes] of bundle.files) if (/\.m?js$/i.test(path)) parseScript(decodeUtf8(bytes), path);
  return { ...bundle, zip };
}
