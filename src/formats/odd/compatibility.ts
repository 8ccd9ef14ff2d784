import { unpackEntry } from '../../archive/unpack.ts';
import { listZip, type ZipEntry } from '../../archive/zip-directory.ts';
import type { Manifest } from '../../bundle/bundle.ts';
import { isServerScript } from '../../bundle/junk-files.ts';
import { summarizeNames } from '../../bundle/paths.ts';
import { tryOrUndefined } from '../../common/errors.ts';
import { isRecord, tryParseJson } from '../../common/json.ts';
import type { Fields } from '../manifest-file.ts';

const MAX_RATIO = 100;
const MAX_NAME_LENGTH = 80;
const SIZES = ['minWidth', 'minHeight', 'maxWidth', 'maxHeight', 'defaultWidth', 'defaultHeight'];

const REQUIRED: Partial<Record<Manifest['type'], string[]>> = {
  widget: ['entry'],
  scene: ['entry', 'preview', 'wallpaper'],
};

const RECIPES =
  `signal-bloom gel-pop paper-sparks solar-orbit moonlight-focus prism-slip terminal-static ink-magnet
  tiny-weather laser-ruler arcade-afterimage velvet-glow circuit-pulse confetti-gravity`.split(/\s+/);

/** Returns the reasons why ODD, which is stricter than Deskshop, would reject a valid `.wp`. */
export async function findCompatibilityProblems(bytes: Uint8Array, manifest: Manifest): Promise<string[]> {
  const entries = listZip(bytes).filter(({ isFolder }) => !isFolder);
  const getName = (entry: ZipEntry) => Buffer.from(entry.rawName).toString();
  const report = (rule: string, isViolation: (entry: ZipEntry) => boolean) => {
    const names = entries.filter(isViolation).map(getName);
    return names.length > 0 ? [`${rule}: ${summarizeNames(names)}`] : [];
  };
  const root = entries.find((entry) => getName(entry) === 'manifest.json');
  return [
    ...report('it allows only a-z, A-Z, 0-9 and . _ - / in file names', (entry) =>
      /[^\w./-]|\.\./.test(getName(entry)),
    ),
    ...report('it forbids server-side scripts', (entry) => isServerScript(getName(entry))),
    ...report(
      `it treats a file that compresses by more than ${MAX_RATIO}:1 as a zip bomb`,
      ({ size, compressed }) => size > compressed.length * MAX_RATIO,
    ),
    ...(root
      ? findManifestProblems(await unpackEntry(root, 'manifest.json'), manifest)
      : ['it needs manifest.json, in lower case, at the root of the zip']),
  ];
}

function findManifestProblems(bytes: Uint8Array, manifest: Manifest): string[] {
  const raw = parseStrictJson(bytes);
  if (!raw) return ['it reads manifest.json as strict JSON in UTF-8, with no comments or byte order mark'];
  const recipe = manifest.type === 'cursor-set' ? manifest.effects.recipe : undefined;
  return [
    ...['type', 'slug', 'name', 'version', ...(REQUIRED[manifest.type] ?? [])]
      .filter((field) => typeof raw[field] !== 'string')
      .map((field) => `it needs "${field}" as text in manifest.json`),
    ...SIZES.filter((field) => field in raw && !(Number.isInteger(raw[field]) && Number(raw[field]) > 0)).map(
      (field) => `its schema needs "${field}" as a whole number above 0`,
    ),
    ...(manifest.name.length > MAX_NAME_LENGTH ? [`it allows ${MAX_NAME_LENGTH} characters in "name"`] : []),
    ...(recipe && !RECIPES.includes(recipe) ? [`it has no cursor recipe "${recipe}"`] : []),
  ];
}

function parseStrictJson(bytes: Uint8Array): Fields | undefined {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const json = tryParseJson(tryOrUndefined(() => decoder.decode(bytes)));
  return isRecord(json) ? json : undefined;
}
