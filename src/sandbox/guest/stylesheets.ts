import { toBlobUrl } from './blob-urls.ts';
import type { Guest } from './guest.ts';
import { toBundleUrl } from './resolve.ts';

/** Escapes, comments and other strings are matched too, so that a quote or `url(` inside one is left alone. */
const URL_FUNCTION =
  /\\.|\/\*.*?\*\/|"(?:[^"\\]|\\.)*?"|'(?:[^'\\]|\\.)*?'|url\(\s*(?:"([^"]*)"|'([^']*)'|((?:\\.|[^"'()\\\s])+?))\s*\)/gis;
/** The two places where a plain string is a URL. */
const STRING_CONTEXT = /@import\s*(?:"[^"]*"|'[^']*')|image-set\((?:[^()]|\([^()]*\))*\)/gi;
const STRING = /"([^"]*)"|'([^']*)'/g;
const PLAIN_IMPORT = /@import\s*(?:url\(\s*)?["']?([^"');\s]+)["')\s]*;/gi;

/** Points a stylesheet's references at the bundle's files. `from` is the stylesheet's own path. */
export function rewriteCss(guest: Guest, css: string, from: string): string {
  function quoteBlobUrl(escaped = ''): string | undefined {
    const reference = escaped.replace(/\\([ ()])/g, '$1');
    if (!/^[^#]/.test(reference)) return undefined;
    // In other files a fragment has a meaning: it names an element of an SVG, or one font of several.
    if (guest.resolve(reference, from))
      return `"${toBlobUrl(guest, reference, from, /\.(png|jpe?g|gif|webp|avif)$/i)}"`;
    // A relative URL means nothing in a blob, so the browser would skip a missing file without reporting it.
    const missingPath = guest.toPath(reference, from);
    return missingPath && `"${toBundleUrl(missingPath)}"`;
  }
  return css
    .replace(STRING_CONTEXT, (context) =>
      context.replace(STRING, (whole, double, single, offset) =>
        context.endsWith('(', offset) && !/-set\($/i.test(context.slice(0, offset))
          ? whole
          : quoteBlobUrl(double ?? single) || whole,
      ),
    )
    .replace(URL_FUNCTION, (whole, double, single, bare) => {
      const quoted = quoteBlobUrl(double ?? single ?? bare);
      return quoted ? `url(${quoted})` : whole;
    });
}

/** Reads every stylesheet, so that one can be rewritten at the very moment that a `<link>` asks for it. */
export async function prepareStylesheets(guest: Guest): Promise<void> {
  const sheets = [...guest.files].filter(([path]) => /\.css$/i.test(path));
  await Promise.all(
    sheets.map(async ([path, file]) => {
      const css = await file.text();
      guest.override(
        path,
        () => new Blob([rewriteCss(guest, css, path)], { type: 'text/css;charset=utf-8' }),
      );
    }),
  );
}

/** Returns one of the bundle's stylesheets with its imports inlined, so that all of it applies at once. */
export async function readCss(guest: Guest, path: string, importers: string[] = []): Promise<string> {
  if (importers.includes(path)) return '';
  const css = (await guest.files.get(path)?.text()) ?? '';
  const imports = [...css.matchAll(PLAIN_IMPORT)].flatMap(
    ([, reference = '']) => guest.resolve(reference, path) ?? [],
  );
  // An `@import` is ignored after other rules, so a stylesheet that keeps one keeps them all.
  if (imports.length < (css.match(/@import/gi)?.length ?? 0)) return rewriteCss(guest, css, path);
  const inlined = await Promise.all(
    imports.map((imported) => readCss(guest, imported, [...importers, path])),
  );
  return inlined.join('\n') + rewriteCss(guest, css.replace(PLAIN_IMPORT, ''), path);
}
