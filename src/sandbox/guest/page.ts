import { errorMessage } from '../../common/errors.ts';
import { createTagRewriter, rewriteTree } from './attributes.ts';
import type { Guest } from './guest.ts';
import { getPageUrl } from './location.ts';
import { mapModules, type ProvidedModules, rewriteModule } from './modules.ts';
import { setUpPages } from './page-navigation.ts';
import { toBundleUrl } from './resolve.ts';
import { codedError } from './rpc.ts';
import { readText, withSourceUrl } from './scripts.ts';

interface PageOptions {
  provided?: ProvidedModules;
  /** Markup to put first in the head. */
  head?: string;
}

/** Hints that have nothing to speed up, and elements that would override our policy or base URL. */
const REMOVED_ELEMENTS =
  'base,link[rel$=preload i]:not([as=style]),link[rel=prefetch i],link[rel=preconnect i],link[rel=dns-prefetch i],meta[http-equiv],script[type=importmap]';

/**
 * Replaces the frame's document with one of the bundle's HTML files, and resolves when it has loaded. That is
 * `entry`, until the view navigates to another page.
 */
export async function showPage(guest: Guest, entry: string, options: PageOptions = {}): Promise<void> {
  const path = await setUpPages(guest, entry);
  const html = await readText(guest, path);
  const page = new DOMParser().parseFromString(html, 'text/html');
  const root = page.documentElement;
  const baseHref = page.querySelector('base[href]')?.getAttribute('href');
  const basePath = baseHref ? guest.toPath(baseHref, path) : undefined;
  guest.base = basePath ?? path;
  const refresh = page.querySelector('meta[http-equiv=refresh i]')?.getAttribute('content');

  const hasScriptFiles = [...guest.files.keys()].some((file) => /\.[cm]?js$/i.test(file));
  const usesModules = hasScriptFiles || page.querySelector('script[type=module]') !== null;
  if (usesModules) await mapModules(guest, options.provided, readImportMap(page, toBundleUrl(guest.base)));
  for (const element of page.querySelectorAll(REMOVED_ELEMENTS)) element.remove();
  for (const element of page.querySelectorAll('[integrity]')) {
    const reference = element.getAttribute('src') ?? element.getAttribute('href') ?? '';
    if (guest.resolve(reference, guest.base)) element.removeAttribute('integrity');
  }
  for (const script of page.scripts) {
    if (script.hasAttribute('src') || !/^(module|text\/javascript)?$/i.test(script.type)) continue;
    const source = alignInlineScript(script.text, html);
    script.text = withSourceUrl(usesModules ? rewriteModule(guest, source, guest.base) : source, path);
  }
  // The parser drops a first line break, and the markup is parsed a second time.
  for (const element of page.querySelectorAll('pre,listing,textarea')) {
    if (element.firstChild?.nodeValue?.startsWith('\n')) element.prepend('\n');
  }
  rewriteTree(guest, root);
  page.head.insertAdjacentHTML('afterbegin', options.head ?? '');
  const href = getBaseUrl(guest, basePath === undefined ? undefined : baseHref);
  if (href) page.head.prepend(Object.assign(page.createElement('base'), { href }));
  // A page that names its language has chosen its direction too.
  if (!root.lang) root.dir ||= document.dir;

  guest.reopen();
  const loaded = new Promise((resolve) => addEventListener('load', resolve));
  const write = document.write.bind(document);
  // The parser requests a written script or stylesheet before any observer can see its element.
  const rewriteTags = createTagRewriter(guest, ['script', 'link']);
  document.write = (...parts) => write(rewriteTags(parts.join('')));
  guest.busy();
  write(`<!doctype html>${root.outerHTML}`);
  // An image or form with the name "close" hides the document's own method.
  Document.prototype.close.call(document);
  await loaded;
  guest.container = document.body;
  if (refresh) followRefresh(guest, refresh);
}

/** Returns the URL for the page's `<base>`, unless `location` will do. `ownBase` is what the page asked for. */
function getBaseUrl({ webRoot, base }: Guest, ownBase?: string | null): string | undefined {
  if (!webRoot.origin) return toBundleUrl(base);
  return ownBase || webRoot.fixedPagePath ? new URL(ownBase ?? '', getPageUrl(webRoot)).href : undefined;
}

/** Pads an inline script, so that an error in it points at its line in the HTML file. */
function alignInlineScript(script: string, html: string): string {
  const source = html.replaceAll('\r\n', '\n');
  const lines = source.slice(0, Math.max(0, source.indexOf(script))).split('\n');
  return '\n'.repeat(lines.length - 1) + ' '.repeat(lines.at(-1)?.length ?? 0) + script;
}

function readImportMap(page: Document, baseUrl: string): Record<string, string> {
  try {
    const { imports = {} } = JSON.parse(page.querySelector('script[type=importmap]')?.textContent || '{}');
    return Object.fromEntries(
      Object.entries<string>(imports).map(([name, target]) => [name, new URL(target, baseUrl).href]),
    );
  } catch (error) {
    throw codedError('invalid_arguments', `The page's import map is not valid. ${errorMessage(error)}`);
  }
}

/** Follows a `<meta>` redirect to another of the bundle's pages. */
function followRefresh(guest: Guest, content: string): void {
  const [, seconds, target] = content.match(/^\s*([\d.]+)\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i) ?? [];
  if (!target || guest.toPath(target, guest.base) === undefined) return;
  setTimeout(() => guest.openPage?.(new URL(target, document.baseURI)), Number(seconds) * 1000);
}
