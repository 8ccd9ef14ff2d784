import { expect, it } from 'vitest';
import { createResolver } from '../../../src/sandbox/guest/resolve.ts';
import { readCss } from '../../../src/sandbox/guest/stylesheets.ts';

function read(css) {
  const texts = { 'main.css': css, 'other.css': 'other{}', 'a.svg': '', 'a (1).svg': '' };
  const files = new Map(Object.entries(texts).map(([path, text]) => [path, new Blob([text])]));
  const resolver = createResolver(files, { path: '/', folder: '' });
  return readCss({ files, url: () => 'blob:file', ...resolver }, 'main.css');
}

it.each([
  ['', 'url( a.svg )'],
  ['', 'URL( "a.svg" )'],
  ['', String.raw`url(a\ \(1\).svg)`],
  [String.raw`.bg-\[url\(\'\/a\.svg\'\)\]`, "url('/a.svg')"],
  [String.raw`/* it's url(a.svg) */a[b="\"url(a.svg)"]`, "url('a.svg')"],
])('rewrites only the URL in %s{background:%s}', async (selector, url) => {
  expect(await read(`${selector}{background:${url}}`)).toBe(`${selector}{background:url("blob:file")}`);
});

it.each(['"other.css"', 'url(other.css)', "url( 'other.css' ) "])('inlines @import %s', async (target) => {
  expect(await read(`@import ${target};main{}`)).toBe('other{}main{}');
});

it.each(['url(', '@import'])('finishes with an unclosed %s before many spaces', async (start) => {
  const css = start + ' '.repeat(100_000);
  expect(await read(css)).toBe(css);
});
