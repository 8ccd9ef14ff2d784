import * as z from 'zod/mini';
import type { Files, SceneManifest } from '../bundle/bundle.ts';
import { summarizeNames } from '../bundle/paths.ts';
import { fromBase64 } from '../common/bytes.ts';
import { DeskshopError, type Notice } from '../common/errors.ts';
import { toSingleLine } from '../common/parsing/coerce.ts';
import { validate } from '../common/parsing/validate.ts';
import { decodeUtf8, encodeUtf8 } from '../common/text.ts';
import { readOrigins } from './access.ts';
import {
  DEFAULT_ICON_FILES,
  DEFAULT_PREVIEW_FILES,
  findFirstImage,
  readManifestFields,
  SIDECAR_FILE,
} from './manifest-file.ts';
import { toSlug } from './slug.ts';

export const text = z.optional(z.string());
export const texts = z.optional(z.array(z.string()));
export const pixels = z.optional(z.number().check(z.gte(0), z.lte(10_000)));

/** The fields that every host's manifest has, under the same names. */
export const descriptionFields = {
  name: z.string().check(z.maxLength(200)),
  version: z.optional(z.string().check(z.maxLength(64))),
  description: text,
  author: z.optional(z.union([z.string(), z.object({ name: z.string() })], 'must be a name')),
  category: text,
  tags: texts,
  icon: text,
};

type Description = z.output<z.ZodMiniObject<typeof descriptionFields>> & { id: string };
type CommonFields = Omit<SceneManifest, 'type' | 'entry' | 'wallpaper' | 'fallbackColor'>;

/** An icon that was drawn for another host's menu has no colour or margin. On a tile it needs both. */
function asGlyph(svg: string): string {
  const inset = `<svg x="13" y="13" width="38" height="38" viewBox="0 0 24 24">${svg.replace(/<\?xml.*?>/, '')}</svg>`;
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64" color="#fff">${inset}</svg>`;
}

/** Adds an SVG that is given as a `data:` URL to the files, and returns its path. */
function extractInlineIcon(files: Files, icon: string): string | undefined {
  const [, base64, data] = icon.match(/^data:image\/svg\+xml[^,]*?(;base64)?,(.+)$/is) ?? [];
  if (!data) return undefined;
  try {
    const bytes = base64
      ? fromBase64(data)
      : encodeUtf8(data.replace(/(%[0-9a-f]{2})+/gi, decodeURIComponent));
    const svg = decodeUtf8(bytes);
    files.set('icon.svg', svg.includes('currentColor') ? encodeUtf8(asGlyph(svg)) : bytes);
    return 'icon.svg';
  } catch {
    return undefined;
  }
}

/**
 * Reads the fields that another host's manifest has in common with ours. A `deskshop.json` beside it may list
 * `network`.
 */
export function readCommonFields(
  format: string,
  fileName: string,
  parsed: Description,
  files: Files,
): CommonFields {
  const slug = toSlug(parsed.id);
  if (!slug) {
    throw new DeskshopError(
      'invalid_slug',
      `${fileName}: the id "${parsed.id}" needs a Latin letter or a digit.`,
    );
  }
  const { network = [] } = validate(
    z.object({ network: texts }),
    readManifestFields(files, SIDECAR_FILE) ?? {},
    SIDECAR_FILE,
  );
  const iconFile =
    findFirstImage(files, parsed.icon, ...DEFAULT_ICON_FILES, 'assets/icon.png') ??
    extractInlineIcon(files, parsed.icon ?? '');
  const preview = findFirstImage(files, ...DEFAULT_PREVIEW_FILES);
  return {
    format,
    slug,
    id: `${format}/${slug}`,
    name: toSingleLine(parsed.name),
    label: toSingleLine(parsed.name),
    version: parsed.version ?? '0.0.0',
    description: parsed.description ?? '',
    author: (typeof parsed.author === 'object' ? parsed.author.name : parsed.author) ?? '',
    category: parsed.category ?? '',
    tags: [...new Set(parsed.tags)],
    ...(iconFile && { iconFile }),
    ...(preview && { preview }),
    capabilities: [],
    network: readOrigins(network, SIDECAR_FILE),
    permissions: [],
    routes: [],
    views: [],
    inputs: [],
    outputs: [],
    commands: [],
    exposes: {},
  };
}

/**
 * Returns all of a bundle's code as one text. Readers search it for features that the format does not require
 * a manifest to declare.
 */
export function joinCode(files: Files): string {
  const code = [...files].filter(
    ([path]) => /\.([cm]?[jt]sx?|html?)$/i.test(path) && !path.endsWith('.d.ts'),
  );
  return code.map(([, bytes]) => decodeUtf8(bytes)).join('\n');
}

export function createUnsupportedWarnings(fileName: string, names: string[]): Notice[] {
  if (names.length === 0) return [];
  const message = `${fileName} asks for ${summarizeNames(names)}, which this desktop does not have. Such calls get an error.`;
  return [{ code: 'not_available', message }];
}
