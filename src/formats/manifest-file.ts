import type { Files } from '../bundle/bundle.ts';
import { LIMITS, MIB } from '../bundle/limits.ts';
import { baseName, escapesBundle, findPath, normalizePath, summarizeNames } from '../bundle/paths.ts';
import { DeskshopError, type ErrorCode, tryOrUndefined } from '../common/errors.ts';
import { isRecord } from '../common/json.ts';
import { parseLenientJson } from '../common/parsing/lenient-json.ts';

/** A manifest as its author typed it. */
export type Fields = Record<string, unknown>;

/** Holds Deskshop's own fields, beside a manifest of any format. */
export const SIDECAR_FILE = 'deskshop.json';

/** Returns the bytes of a manifest, even if an editor has appended `.txt` or a second `.json` to its name. */
export function readManifestBytes(files: Files, name: string): Uint8Array | undefined {
  const path = [name, `${name}.txt`, `${name}.json`].map((each) => findPath(files, each)).find(Boolean);
  const bytes = path === undefined ? undefined : files.get(path);
  if (bytes && bytes.length > LIMITS.manifestBytes) {
    const message = `${name} is over ${LIMITS.manifestBytes / MIB} MiB. Move its data to other files.`;
    throw new DeskshopError('invalid_manifest', message);
  }
  return bytes;
}

/** Returns the fields of a JSON manifest, or `undefined` if there is no such file. */
export function readManifestFields(files: Files, name: string): Fields | undefined {
  const bytes = readManifestBytes(files, name);
  if (!bytes) return undefined;
  const value = parseLenientJson(bytes, name, /^version$/i);
  if (isRecord(value)) return value;
  throw new DeskshopError('invalid_manifest', `${name} must hold one object: its fields between { and }.`);
}

/** Returns the fields of a JSON manifest, for format detection. An unreadable manifest has no fields. */
export function peekFields(files: Files, name: string): Fields {
  return tryOrUndefined(() => readManifestFields(files, name)) ?? {};
}

export interface FileRule {
  /** Such as `manifest.json: "entry"`. */
  field: string;
  pattern: RegExp;
  /** What `pattern` allows, in words. */
  kind: string;
  invalid: ErrorCode;
  missing: ErrorCode;
}

export const IMAGE = { pattern: /\.(webp|png|jpe?g|gif|avif|svg)$/i, kind: 'an image' };
export const SCRIPT = { pattern: /\.[cm]?js$/i, kind: 'a JavaScript file' };
export const PAGE = { pattern: /\.html?$/i, kind: 'an HTML file' };
export const ENTRY = { invalid: 'invalid_entry', missing: 'missing_entry' } as const;

/** Returns the path in `files` of a file that a manifest names. */
export function resolveDeclaredFile(files: Files, reference: string, rule: FileRule): string {
  const subject = `${rule.field} names ${JSON.stringify(reference)}`;
  if (escapesBundle(reference)) {
    throw new DeskshopError(rule.invalid, `${subject}. It must be a path inside the bundle, without "..".`);
  }
  const path = findPath(files, reference);
  if (!rule.pattern.test(path ?? reference.replace(/[?#].*/s, ''))) {
    const hint = /\.[jt]sx$|\.ts$/i.test(reference) ? ' Run deskshop pack on the folder to compile it.' : '';
    throw new DeskshopError(rule.invalid, `${subject}. It must be ${rule.kind}.${hint}`);
  }
  if (path) return path;
  const name = baseName(normalizePath(reference)).toLowerCase();
  const sameName = [...files.keys()].filter((each) => baseName(each).toLowerCase() === name);
  const hint =
    sameName.length > 0 ? `Did you mean ${summarizeNames(sameName)}?` : 'Add the file, or fix the path.';
  throw new DeskshopError(rule.missing, `${subject}, which is not in the bundle. ${hint}`);
}

/** Returns the first of these images that the bundle has. */
export function findFirstImage(files: Files, ...references: (string | undefined)[]): string | undefined {
  return references
    .map((reference) => reference && findPath(files, reference))
    .find((path) => path && IMAGE.pattern.test(path));
}

export const DEFAULT_ICON_FILES = ['icon.svg', 'icon.webp', 'icon.png'];
export const DEFAULT_PREVIEW_FILES = ['preview.webp', 'preview.png', 'preview.jpg', 'preview.svg'];
