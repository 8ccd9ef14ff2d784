import type { WidgetContext } from 'deskshop';

export interface Item {
  title: string;
  detail: string;
  /** The time in milliseconds since 1970, if WordPress returns one. */
  time?: number;
  url?: string;
}

/** One of the inbox's two lists: drafts or comments. */
export interface Tray {
  total: number;
  items: Item[];
}

/** The requested fields of a post or a comment. */
interface Row {
  id: number;
  title?: { rendered: string };
  excerpt?: { rendered: string };
  modified_gmt?: string;
  author_name?: string;
  content?: { rendered: string };
  date_gmt?: string;
  _links?: { self?: { href: string }[] };
}

type Site = WidgetContext['wordpress'];

const MAX_ITEMS = 10;

export async function fetchDrafts(site: Site): Promise<Tray> {
  const { body, total } = await site.get('/wp/v2/posts', {
    status: 'draft',
    // This context returns only the drafts that this user may edit.
    context: 'edit',
    orderby: 'modified',
    per_page: MAX_ITEMS,
    _fields: 'id,title,excerpt,modified_gmt,_links',
  });
  return toTray(body, total, (row) => ({
    title: toPlainText(row.title?.rendered) || 'Untitled',
    detail: toPlainText(row.excerpt?.rendered),
    time: parseUtcTime(row.modified_gmt),
    url: getAdminUrl(row, `post.php?post=${row.id}&action=edit`),
  }));
}

export async function fetchComments(site: Site): Promise<Tray> {
  const { body, total } = await site.get('/wp/v2/comments', {
    status: 'hold',
    per_page: MAX_ITEMS,
    _fields: 'id,author_name,content,date_gmt,_links',
  });
  return toTray(body, total, (row) => ({
    title: toPlainText(row.author_name) || 'Anonymous',
    detail: toPlainText(row.content?.rendered),
    time: parseUtcTime(row.date_gmt),
    url: getAdminUrl(row, `comment.php?action=editcomment&c=${row.id}`),
  }));
}

/** WordPress's total counts rows that this user may not see. If the page is not full, its length is the true total. */
function toTray(body: unknown, total: number | undefined, toItem: (row: Row) => Item): Tray {
  const items = (Array.isArray(body) ? body : []).map(toItem);
  return { items, total: items.length < MAX_ITEMS ? items.length : (total ?? items.length) };
}

/** Comments are untrusted HTML. `DOMParser` runs no scripts and loads nothing, and only the text is used. */
function toPlainText(html = ''): string {
  return new DOMParser().parseFromString(html, 'text/html').body.textContent.trim().slice(0, 200);
}

function parseUtcTime(utc: string | undefined): number | undefined {
  return Date.parse(`${utc}Z`) || undefined;
}

/** The site's URL is taken from the row's `self` link: it is everything before the REST API's path. */
function getAdminUrl(row: Row, page: string): string | undefined {
  const home = row._links?.self?.[0]?.href.match(/^(https?:\/\/.+?\/)(index\.php|wp-json\/|\?)/)?.[1];
  return home && `${home}wp-admin/${page}`;
}
