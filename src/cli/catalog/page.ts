import { createHash } from 'node:crypto';
import { type CatalogRow, findRevocation, type Revocation } from '../../catalog/format.ts';
import { formatCount } from '../../common/format-count.ts';
import { THEME_COLORS } from '../../sdk/theme.ts';
import { formatSize } from '../output.ts';

const TITLES: Record<CatalogRow['type'], string> = {
  widget: 'Widgets',
  scene: 'Wallpapers',
  app: 'Apps',
  'icon-set': 'Icon sets',
  'cursor-set': 'Cursor sets',
};

const formatColors = (mode: 'light' | 'dark') =>
  Object.entries(THEME_COLORS[mode])
    .map(([name, color]) => `--${name}:${color}`)
    .join(';');

const STYLE = `
:root{color-scheme:light dark;${formatColors('light')}}
@media (prefers-color-scheme:dark){:root{${formatColors('dark')}}}
*{box-sizing:border-box}[hidden]{display:none!important}
body{margin:0 auto;max-width:1180px;padding:48px 20px;background:var(--background);color:var(--foreground);font:15px/1.45 -apple-system,Inter,'Segoe UI',system-ui,sans-serif;overflow-wrap:anywhere}
header{display:flex;flex-wrap:wrap;gap:16px;align-items:end;justify-content:space-between}
h1{margin:0;font-size:34px;letter-spacing:-.02em}h2{margin:40px 0 16px;font-size:22px}h3{margin:0;font-size:16px}
p{margin:0;color:var(--mutedForeground)}a{color:var(--primary)}
input{flex:0 1 350px;min-width:0;padding:10px 16px;border:1px solid var(--border);border-radius:99px;background:var(--card);color:inherit;font:inherit}
:focus-visible{outline:2px solid var(--primary);outline-offset:2px}
ul{display:grid;grid-template-columns:repeat(auto-fill,minmax(250px,1fr));gap:20px;margin:0;padding:0;list-style:none}
li{display:flex;flex-direction:column;gap:6px;padding:0 16px 16px;overflow:hidden;border:1px solid var(--border);border-radius:16px;background:var(--card);content-visibility:auto;contain-intrinsic-size:auto 330px}
.art{display:grid;place-items:center;position:relative;aspect-ratio:16/9;margin:0 -16px 8px;background:var(--muted);color:var(--mutedForeground);font-size:48px;font-weight:700}
.art img{position:absolute;width:100%;height:100%;object-fit:cover}.art .icon{width:84px;height:84px;object-fit:contain;filter:drop-shadow(0 3px 6px #0003)}
li p{font-size:14px}small{color:var(--mutedForeground);font-size:13px}
.actions{display:flex;flex-wrap:wrap;gap:8px 14px;white-space:nowrap;align-items:center;margin-top:auto;padding-top:10px;font-size:14px}
.open{padding:6px 14px;border-radius:99px;background:var(--primary);color:var(--primaryForeground);font-weight:600;text-decoration:none}
footer{display:grid;gap:4px;margin-top:56px;font-size:13px}`;

const SCRIPT = `
const search = document.querySelector('input');
search.oninput = () => {
  const words = search.value.toLowerCase().split(/\\s+/);
  for (const item of document.querySelectorAll('li')) {
    item.hidden = !words.every((word) => item.dataset.words.includes(word));
  }
  for (const section of document.querySelectorAll('section')) {
    section.hidden = !section.querySelector('li:not([hidden])');
  }
  const found = document.querySelectorAll('li:not([hidden])').length;
  document.querySelector('[role=status]').textContent =
    found ? found + (found === 1 ? ' bundle' : ' bundles') : 'Nothing matches. Try fewer words.';
};`;

interface PageOptions {
  name: string;
  /** The URL of the desktop that the rows open in. */
  shop: string;
  rows: CatalogRow[];
  revoked: Revocation[];
  publicKey?: string;
  baseUrl?: string;
}

/** Renders the catalog as one web page, which needs its script only to search. */
export function renderCatalogPage(options: PageOptions): string {
  const shown = options.rows.filter((row) => !findRevocation(options, row));
  const sections = Object.entries(TITLES).map(([type, title]) => {
    const items = shown.filter((row) => row.type === type).map((row) => renderItem(row, options));
    return items.length > 0 ? `<section><h2>${title}</h2><ul>\n${items.join('\n')}\n</ul></section>\n` : '';
  });
  const scriptHash = createHash('sha256').update(SCRIPT).digest('base64');
  const signed = options.publicKey
    ? `Signed with the key <code>${escapeHtml(options.publicKey)}</code>`
    : 'This catalog is not signed.';
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="script-src 'sha256-${scriptHash}'; base-uri 'none'">
<title>${escapeHtml(options.name)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<header><div><h1>${escapeHtml(options.name)}</h1><p role="status">${formatCount(shown.length, 'bundle')}</p></div>
<input type="search" aria-label="Search the catalog" placeholder="Search"></header>
<main>
${sections.join('')}</main>
<footer><p>To use this catalog on another desktop, add the URL of <a href="registry.json">registry.json</a> under Catalogs in its Shop.</p>
<p>${signed}</p></footer>
<script>${SCRIPT}</script>
</html>
`;
}

function renderItem(row: CatalogRow, { shop, baseUrl = '' }: PageOptions): string {
  // Relative URLs keep the page working on a mirror.
  const toRelativeUrl = (url: string) => escapeHtml(url.slice(baseUrl.length));
  const image = row.card_url || row.icon_url;
  const art = image
    ? `<img${row.card_url ? '' : ' class="icon"'} src="${toRelativeUrl(image)}" alt="" loading="lazy">`
    : escapeHtml([...row.name][0] ?? '');
  const facts = [row.author, row.version, formatSize(row.size)].filter(Boolean).join(' · ');
  const name = escapeHtml(row.name);
  return `<li data-words="${escapeHtml(`${row.name.toLowerCase()} ${row.search_text}`)}"><div class="art" aria-hidden="true">${art}</div>
<h3>${name}</h3><small>${escapeHtml(facts)}</small><p>${escapeHtml(row.description)}</p>
<div class="actions"><a class="open" href="${escapeHtml(shop)}#shop/${row.slug}" aria-label="Open in Shop: ${name}">Open in Shop</a>
<a href="${toRelativeUrl(row.download_url)}" aria-label="Download ${name}" download>Download</a></div></li>`;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
