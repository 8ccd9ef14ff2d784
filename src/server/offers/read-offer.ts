import { createHash } from 'node:crypto';
import type { Bundle, Files } from '../../bundle/bundle.ts';
import { sortByPath } from '../../bundle/paths.ts';
import type { CatalogRow } from '../../catalog/format.ts';
import { toInertSvg } from '../../common/inert-svg.ts';
import { getMediaType } from '../../common/media-types.ts';
import { decodeUtf8, encodeUtf8 } from '../../common/text.ts';
import { readBundle } from '../../formats/read.ts';

export interface OfferFile {
  name: string;
  media_type: string;
  content: Uint8Array;
}

export interface NewOffer {
  row: CatalogRow;
  hash: string;
  files: OfferFile[];
}

const IMAGE_TYPE = /^image\/(png|jpeg|webp|gif|avif|svg\+xml)$/;
/** Every desktop fetches the whole catalog, so no manifest may make it large. */
const MAX_TEXT_LENGTH = 1000;
const MAX_LIST_LENGTH = 50;

const shorten = (text: string): string => text.slice(0, MAX_TEXT_LENGTH);
const shortenList = (list: string[]): string[] => list.slice(0, MAX_LIST_LENGTH).map(shorten);

/** Validates a zip as a desktop would, running none of it, and describes it for the catalog. */
export async function readOffer(zip: Uint8Array): Promise<NewOffer> {
  const bundle = await readBundle(zip);
  const { manifest } = bundle;
  const archive = { name: 'bundle.wp', media_type: 'application/zip', content: zip };
  const setIcon = manifest.type === 'icon-set' ? manifest.icons.odd : undefined;
  const icon = readImage(bundle, 'icon', manifest.iconFile ?? setIcon);
  const preview = readImage(bundle, 'preview', manifest.preview);
  const getUrl = (file?: OfferFile): string => (file ? `${manifest.slug}/${file.name}` : '');
  const isSet = manifest.type === 'icon-set' || manifest.type === 'cursor-set';
  const row: CatalogRow = {
    type: manifest.type,
    slug: manifest.slug,
    name: shorten(isSet ? manifest.label : manifest.name),
    version: manifest.version,
    download_url: getUrl(archive),
    sha256: createHash('sha256').update(zip).digest('hex'),
    size: zip.length,
    format: manifest.format,
    author: shorten(manifest.author),
    description: shorten(manifest.description),
    category: shorten(manifest.category),
    tags: shortenList(manifest.tags),
    // A Dashicon makes a better icon than a shrunken preview does.
    icon_url: getUrl(icon ?? (manifest.dashicon ? undefined : preview)),
    card_url: getUrl(preview),
    dashicon: manifest.dashicon,
    network: shortenList(manifest.network),
    permissions: manifest.permissions,
    routes: shortenList(manifest.routes),
    connectors: manifest.connectors && shortenList(manifest.connectors),
    capabilities: shortenList(manifest.capabilities),
    versions: [],
  };
  return { row, hash: hashFiles(bundle.files), files: [archive, icon ?? [], preview ?? []].flat() };
}

function readImage({ files }: Bundle, name: string, path = ''): OfferFile | undefined {
  const bytes = files.get(path);
  const type = getMediaType(path);
  if (!bytes || !IMAGE_TYPE.test(type)) return undefined;
  const content = type === 'image/svg+xml' ? encodeUtf8(toInertSvg(decodeUtf8(bytes))) : bytes;
  return { name, media_type: type, content };
}

function hashFiles(files: Files): string {
  const hash = createHash('sha256');
  for (const [path, bytes] of sortByPath(files)) hash.update(`${path}\0${bytes.length}\0`).update(bytes);
  return hash.digest('hex');
}
