import { createTextFile } from '../../bundle/packed-files.ts';
import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { createScriptUrl, mapModules, type ProvidedModules, rewriteModule } from './modules.ts';
import { rewriteTree } from './relative-paths.ts';
import { readText, withSourceUrl } from './scripts.ts';
import { readCss } from './stylesheets.ts';

interface PageOptions {
  provided?: ProvidedModules;
  /** Markup to put first in the head. */
  head?: string;
}

/** Elements that would fetch files by their unmapped names, or would override our policy or base URL. */
const REMOVED_ELEMENTS =
  'base,link[rel$=preload i],link[rel=prefetch i],link[rel=preconnect i],link[rel=dns-prefetch i],link[rel~=icon i],link[rel=manifest i],meta[http-equiv],script[type=importmap]';

/** Replaces the frame's document with one of the bundle's HTML files, and resolves when it has loaded. */
export async function showPage(guest: Guest, path: string, options: PageOptions = {}): Promise<void> {
  const html = await readText(guest, path);
  const page = new DOMParser().parseFromString(html, 'text/html');
  const pageUrl = new URL(path, BUNDLE_URL).href;

  // A stylesheet that a script adds later must find its images too.
  const sheets = [...guest.files.keys()].filter((file) => /\.css$/i.test(file));
  const texts = await Promise.all(sheets.map((file) => readCss(guest, file)));
  for (const [index, file] of sheets.entries()) {
    guest.files.set(file, createTextFile(texts[index] ?? '', 'text/css'));
  }

  const hasScriptFiles = [...guest.files.keys()].some((file) => /\.m?js$/i.test(file));
  if (hasScriptFiles || page.querySelector('script[type=module]')) {
    await mapModules(guest, options.provided, readImportMap(page, pageUrl));
  }
  for (const element of page.querySelectorAll(REMOVED_ELEMENTS)) element.remove();
  for (const element of page.querySelectorAll('[integrity]')) {
    const reference = element.getAttribute('src') ?? element.getAttribute('href') ?? '';
    if (guest.resolve(reference, path)) element.removeAttribute('integrity');
  }
  for (const script of page.scripts) nameInlineScript(script, html, path);
  await Promise.all([...page.scripts].map((script) => rewriteScript(guest, script, path)));
  rewriteTree(guest, page.documentElement, path);
  page.head.insertAdjacentHTML('afterbegin', options.head ?? '');
  page.head.prepend(Object.assign(page.createElement('base'), { href: pageUrl }));
  patchHistory();

  guest.reopen();
  const loaded = new Promise((resolve) => addEventListener('load', resolve));
  guest.busy();
  document.write(`<!doctype html>${page.documentElement.outerHTML}`);
  document.close();
  await loaded;
  guest.container = document.body;
}

/** Makes an error in an inline script point at its line in the HTML file. */
function nameInlineScript(script: HTMLScriptElement, html: string, path: string): void {
  if (script.hasAttribute('src') || !/^(module|text\/javascript)?$/i.test(script.type)) return;
  const source = html.replaceAll('\r\n', '\n');
  const lines = source.slice(0, Math.max(0, source.indexOf(script.text))).split('\n');
  script.text = withSourceUrl(
    '\n'.repeat(lines.length - 1) + ' '.repeat(lines.at(-1)?.length ?? 0) + script.text,
    path,
  );
}

async function rewriteScript(guest: Guest, script: HTMLScriptElement, from: string): Promise<void> {
  const reference = script.getAttribute('src');
  const path = reference && guest.resolve(reference, from);
  if (script.type !== 'module') {
    if (path) script.setAttribute('src', createScriptUrl(withSourceUrl(await readText(guest, path), path)));
  } else if (path) {
    script.removeAttribute('src');
    script.text = `import ${JSON.stringify(new URL(path, BUNDLE_URL).href)};`;
  } else if (!reference) script.text = rewriteModule(guest, script.text, from);
}

function readImportMap(page: Document, pageUrl: string): Record<string, string> {
  const { imports = {} } = JSON.parse(page.querySelector('script[type=importmap]')?.textContent || '{}');
  return Object.fromEntries(
    Object.entries<string>(imports).map(([name, target]) => [name, new URL(target, pageUrl).href]),
  );
}

/** A sandboxed document may change only the fragment of its URL. Without this, routers would throw. */
function patchHistory(): void {
  for (const name of ['pushState', 'replaceState'] as const) {
    const change = history[name].bind(history);
    history[name] = (state, unused, url) =>
      change(state, unused, `about:srcdoc${String(url ?? location.hash).match(/#.*/)?.[0] ?? ''}`);
  }
}
