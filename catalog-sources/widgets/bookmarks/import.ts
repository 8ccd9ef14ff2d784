import { normalizeUrl } from './bookmark.ts';
import { isSmallRaster } from './imported-icons.ts';

export interface ImportedLink {
  url: string;
  name: string;
  /** The path of its folder, such as `Work / Docs`. Empty for the browser's toolbar. */
  group: string;
  /** A `data:` URL. */
  icon?: string;
}

export interface ImportedFile {
  links: ImportedLink[];
  /** How many entries are not web addresses, such as bookmarklets and Firefox's saved queries. */
  skipped: number;
}

interface Folder {
  name: string;
  isToolbar: boolean;
}

/** The format leaves most elements unclosed, so its tags are read in order instead of as a tree. */
const TAG = /<!--.*?(?:-->|$)|<(\/?)(dl|h3|a)(?=[\s>])((?:[^<>"']|"[^"]*"|'[^']*')*)>([^<]*)/gis;
const HREF = /(?:^|\s)href\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S+))/i;
const ICON = /\sicon\s*=\s*["']([^"']*)/i;
/** Safari marks its toolbar only by its name, which it translates. */
const SAFARI_TOOLBAR = /^(favou?ri|bookmarks ?bar$|preferiti$)/i;
/** The group of the links that are neither in the toolbar nor in a folder of the user's. */
const OTHER = 'Other bookmarks';
const EXPORT_HINT = 'In your browser’s bookmark manager, export them as HTML.';

/** Only entities with a semicolon are decoded, because Chrome leaves `&copy=1` in an address as it is. */
function decodeEntities(text: string): string {
  return text.replace(/&#?\w+;/g, (entity) => {
    const template = Object.assign(document.createElement('template'), { innerHTML: entity });
    return template.content.textContent ?? entity;
  });
}

/** Browsers write UTF-8. A file that an editor or an old browser saved may be in another encoding. */
function decodeBytes(bytes: Uint8Array): string {
  const start = new TextDecoder('windows-1252').decode(bytes.subarray(0, 1024));
  if (start.startsWith('PK')) throw new Error('This is a zip file. Unpack it, and choose Bookmarks.html.');
  if (/^(ÿþ|.\0)/s.test(start)) return new TextDecoder('utf-16le').decode(bytes);
  if (/^(þÿ|\0)/.test(start)) return new TextDecoder('utf-16be').decode(bytes);
  for (const encoding of ['utf-8', start.match(/charset=["']?([\w-]+)/i)?.[1]]) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // The next encoding is tried.
    }
  }
  return new TextDecoder('windows-1252').decode(bytes);
}

/** Reads the HTML file that browsers export. The toolbar's links come first. Errors are meant for the user. */
export function parseBookmarkFile(bytes: Uint8Array): ImportedFile {
  const html = decodeBytes(bytes);
  if (!html.trim()) throw new Error(`This file is empty. ${EXPORT_HINT}`);
  if (!/NETSCAPE-Bookmark-file|<dt>\s*<(a|h3)\s/i.test(html))
    throw new Error(`This is not a file of bookmarks. ${EXPORT_HINT}`);
  const found: { url: string; name: string; icon?: string; path: Folder[] }[] = [];
  /** A list that no heading precedes, such as the outermost one, has no folder. Safari writes no outer list. */
  const lists: (Folder | undefined)[] = [];
  let heading: Folder | undefined;
  let hasToolbar = false;
  let skipped = 0;

  for (const [, closing, tagName, attributes = '', text = ''] of html.matchAll(TAG)) {
    const tag = `${closing}${tagName}`.toLowerCase();
    const name = decodeEntities(text).replace(/\s+/g, ' ').trim();
    const path = lists.filter((folder) => folder !== undefined);
    if (tag === 'h3') {
      const isSafari = /\bfolded\b/i.test(attributes) && path.length === 0 && SAFARI_TOOLBAR.test(name);
      const isToolbar: boolean =
        !hasToolbar && (isSafari || /personal_toolbar_folder=["']?true/i.test(attributes));
      hasToolbar ||= isToolbar;
      heading = {
        name: /unfiled_bookmarks_folder/i.test(attributes) ? OTHER : name || 'Untitled',
        isToolbar,
      };
    } else if (tag === 'dl' || tag === '/dl') {
      if (closing) lists.pop();
      else lists.push(heading);
      heading = undefined;
    } else if (tag === 'a') {
      const href = decodeEntities(attributes.match(HREF)?.slice(1).join('') ?? '');
      const url = /^\s*https?:/i.test(href) ? normalizeUrl(href) : undefined;
      const icon = attributes.match(ICON)?.[1] ?? '';
      if (url) found.push({ url, name, path, icon: isSmallRaster(icon) ? icon : undefined });
      else skipped++;
    }
  }
  if (found.length === 0) throw new Error('This file has no bookmarks of web pages.');

  const isInToolbar = ({ path }: { path: Folder[] }) => path.some(({ isToolbar }) => isToolbar);
  const toolbar = found.filter(isInToolbar);
  const links = [...toolbar, ...found.filter((link) => !isInToolbar(link))].map(({ path, ...link }) => {
    const names = path.slice(path.findIndex(({ isToolbar }) => isToolbar) + 1).map((folder) => folder.name);
    return {
      ...link,
      group: path.length === 0 && toolbar.length > 0 ? OTHER : names.join(' / '),
    };
  });
  return { links, skipped };
}
