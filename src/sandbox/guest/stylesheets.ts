import type { Guest } from './guest.ts';

const REFERENCE = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^"')]*?))\s*\)/gi;
const IMPORT = /@import\s+(?:url\(\s*)?["']?([^"');]+)["']?\s*\)?\s*;/gi;

/** Points a stylesheet's relative `url()`s at the bundle's files. `from` is the stylesheet's own path. */
export function rewriteCss(guest: Guest, css: string, from?: string): string {
  return css.replace(REFERENCE, (whole, double?: string, single?: string, bare?: string) => {
    const reference = (double ?? single ?? bare ?? '').replace(/\\([ ()])/g, '$1');
    const path = /^[^#]/.test(reference) && guest.resolve(reference, from);
    return path ? `url("${guest.url(path)}${reference.match(/#.*/)?.[0] ?? ''}")` : whole;
  });
}

/** Returns one of the bundle's stylesheets, with its URLs rewritten and its imports inlined. */
export async function readCss(guest: Guest, path: string, importers: string[] = []): Promise<string> {
  if (importers.includes(path)) return '';
  let css = rewriteCssOutsideImports(guest, (await guest.files.get(path)?.text()) ?? '', path);
  for (const [rule, reference = ''] of [...css.matchAll(IMPORT)]) {
    const imported = guest.resolve(reference, path);
    const text = imported && (await readCss(guest, imported, [...importers, path]));
    if (text !== undefined) css = css.replace(rule, () => text);
  }
  return css;
}

function rewriteCssOutsideImports(guest: Guest, css: string, from: string): string {
  const segments = css.split(/(@import[^;]*;)/i);
  return segments.map((segment, index) => (index % 2 ? segment : rewriteCss(guest, segment, from))).join('');
}
