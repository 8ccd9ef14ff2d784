import { type Bundle, hasCode } from '../../bundle/bundle.ts';
import type { Notice } from '../../common/errors.ts';
import { decodeUtf8 } from '../../common/text.ts';
import { NATIVE_FORMAT } from '../../formats/list.ts';
import { findCompatibilityProblems } from '../../formats/odd/compatibility.ts';
import { isSemver } from '../catalog/row.ts';
import { describeSize } from '../output.ts';

const MIN_DESCRIPTION = 25;

/** Widgets and scenes are parsed at every boot, an app only when it is opened. */
const HEAVY_BYTES = { widget: 150 * 1024, scene: 150 * 1024, app: 1024 * 1024 };

const CODE = /\.([mc]?[jt]sx?|html?|css)$/i;
const CALLS_OUT = /\b(fetch|sendBeacon|WebSocket|EventSource)\s*\(|\bXMLHttpRequest\b/;
const ORIGIN = String.raw`((?:https?|wss?)://[a-z0-9.-]+(?::\d+)?)`;
const LOADED = new RegExp(
  String.raw`(?:\bsrc\s*[=:]|\burl\(|\bimport\s*\(?|\bfrom|<link\b[^>]{0,200}\bhref=)\s*["'\x60]?${ORIGIN}`,
  'gi',
);
const QUOTED = new RegExp(String.raw`(?<!\bhref\s?[=:]\s?)["'\x60]${ORIGIN}`, 'gi');

/** XML namespaces, and the pages that React's errors point to. No request goes there. */
const MERE_NAMES = /\/\/(www\.w3\.org|react\.dev|reactjs\.org)$/;

export interface Subject {
  bundle: Bundle;
  bytes: Uint8Array;
  /** True if a source has a picture for the catalog that is not packed. */
  hasCatalogArt: boolean;
}

/** What would make a valid bundle better. None of it fails a check. */
export async function adviceOn({ bundle, bytes, hasCatalogArt }: Subject): Promise<Notice[]> {
  const { manifest } = bundle;
  const advice: Notice[] = [];
  const advise = (code: string, message: string) => advice.push({ code, message });

  const description = manifest.description.trim();
  // A character of Chinese, Japanese or Korean says about as much as three letters.
  if (Buffer.byteLength(description) < MIN_DESCRIPTION || description === manifest.name) {
    advise(
      'weak_description',
      'Say in a sentence of "description" what it does. The Shop shows and searches it.',
    );
  }
  if (!manifest.iconFile && !manifest.preview && !hasCatalogArt) {
    advise('no_art', 'It has no picture. Add an icon.svg for its tile, and a preview.webp for its sheet.');
  }
  if (!isSemver(manifest.version)) {
    advise(
      'loose_version',
      `A catalog needs a version of three numbers, such as 1.0.0, not "${manifest.version}".`,
    );
  }
  if (hasCode(manifest)) {
    const weight = codeIn(bundle).reduce((sum, [, code]) => sum + code.length, 0);
    const limit = HEAVY_BYTES[manifest.type];
    if (weight > limit) {
      const sizes = `${describeSize(weight)} of code, where ${describeSize(limit)} starts quickly`;
      advise('heavy_code', `It has ${sizes}. Drop large libraries, and keep images in files of their own.`);
    }
    for (const [origin, path] of originsReachedBy(bundle)) {
      if (manifest.network.includes(origin)) continue;
      const mend = 'Declare it under "network", or the sandbox will block it.';
      advise('undeclared_network', `${path} seems to reach ${origin}. ${mend}`);
    }
  }
  if (manifest.format === NATIVE_FORMAT) {
    for (const why of await findCompatibilityProblems(bytes, manifest))
      advise('odd_would_refuse', `ODD would refuse it: ${why}.`);
  }
  return advice;
}

function codeIn({ files }: Bundle): [string, Uint8Array][] {
  return [...files].filter(([path]) => CODE.test(path));
}

/** The origins that the code names where it loads something, each with a file that does. */
function originsReachedBy(bundle: Bundle): Map<string, string> {
  const origins = new Map<string, string>();
  for (const [path, bytes] of codeIn(bundle)) {
    const text = decodeUtf8(bytes);
    const found = [...text.matchAll(LOADED), ...(CALLS_OUT.test(text) ? text.matchAll(QUOTED) : [])];
    for (const [, origin = ''] of found)
      if (!MERE_NAMES.test(origin)) origins.set(origin.toLowerCase(), path);
  }
  return origins;
}
