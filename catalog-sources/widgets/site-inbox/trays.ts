import type { WidgetContext } from 'deskshop';

export interface Item {
  title: string;
  detail: string;
  /** In milliseconds since 1970, if WordPress gives a time. */
  time?: number;
  url?: string;
}

export interface Tray {
  total: number;
  items: Item[];
}

/** The fields that are asked for, of a post or a comment. */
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

const MOST_SHOWN = 10;

export async function readDrafts(site: Site): Promise<Tray> {
  const { body, total } = await site.get('/wp/v2/posts', {
    status: 'draft',
    // Only the drafts that this user may edit.
    context: 'edit',
    orderby: 'modified',
    per_page: MOST_SHOWN,
    _fields: 'id,title,excerpt,modified_gmt,_links',
  });
  return trayOf(body, total, (row) => ({
    title: textOf(row.title?.rendered) || 'Untitled',
    detail: textOf(row.excerpt?.rendered),
    time: timeOf(row.modified_gmt),
    url: adminUrl(row, `post.php?post=${row.id}&action=edit`),
  }));
}

export async function readComments(site: Site): Promise<Tray> {
  const { body, total } = await site.get('/wp/v2/comments', {
    status: 'hold',
    per_page: MOST_SHOWN,
    _fields: 'id,author_name,content,date_gmt,_links',
  });
  return trayOf(body, total, (row) => ({
    title: textOf(row.author_name) || 'Anonymous',
    detail: textOf(row.content?.rendered),
    time: timeOf(row.date_gmt),
    url: adminUrl(row, `comment.php?action=editcomment&c=${row.id}`),
  }));
}

/** WordPress's total counts rows that this user may not see. A page that is not full tells the true number. */
function trayOf(body: unknown, total: number | undefined, itemOf: (row: Row) => Item): Tray {
  const items = (Array.isArray(body) ? body : []).map(itemOf);
  return { items, total: items.length < MOST_SHOWN ? items.length : (total ?? items.length) };
}

/** Strangers write comments. A parsed document runs and loads nothing, and only its text is used. */
function textOf(html = ''): string {
  return new DOMParser().parseFromString(html, 'text/html').body.textContent.trim().slice(0, 200);
}

function timeOf(utc: string | undefined): number | undefined {
  return Date.parse(`${utc}Z`) || undefined;
}

/** The site's address is what stands before the REST API's in a row's link to itself. */
function adminUrl(row: Row, page: string): string | undefined {
  const home = row._links?.self?.[0]?.href.match(/^(https?:\/\/.+?\/)(index\.php|wp-json\/|\?)/)?.[1];
  return home && `${home}wp-admin/${page}`;
}
