import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createUrlResolver, getSignatureUrl, toIndexUrl } from '../../src/catalog/urls.ts';

const MIRROR = 'https://mirror.example/copy/';
const HOME = 'https://home.example/catalog/v1/';
const resolver = (downloads, base_url?) =>
  createUrlResolver(
    { base_url, bundles: downloads.map((download_url) => ({ download_url })) },
    `${MIRROR}registry.json`,
  );

test('a URL may name the file or its folder, and must be on the web', () => {
  for (const url of [HOME, HOME.slice(0, -1), ` ${HOME}registry.json#top `, `${HOME}index.html`]) {
    expect(toIndexUrl(url)).toBe(`${HOME}registry.json`);
  }
  expect(toIndexUrl('catalog/v1/', 'https://home.example/')).toBe(`${HOME}registry.json`);
  expect(getSignatureUrl(`${HOME}registry.json?a=1`)).toBe(`${HOME}registry.json.sig?a=1`);
  for (const url of ['', 'javascript:alert(1)', 'data:,{}', 'two words']) {
    expect(() => toIndexUrl(url)).toThrow(/not a web URL/);
  }
});

test('a mirror is read from the mirror, whether or not the catalog states its base URL', () => {
  expect(resolver([], HOME)(`${HOME}icons/a.svg`)).toBe(`${MIRROR}icons/a.svg`);
  expect(resolver([`${HOME}bundles/a.wp`])(`${HOME}bundles/a.wp`)).toBe(`${MIRROR}bundles/a.wp`);
});

test('one stray row does not move the others', () => {
  const resolve = resolver([`${HOME}bundles/stray.wp`, 'bundles/a.wp']);
  expect(resolve('bundles/a.wp')).toBe(`${MIRROR}bundles/a.wp`);
  expect(resolve(`${HOME}bundles/stray.wp`)).toBeUndefined();
});

test("no URL leads out of the catalog's folder", () => {
  const resolve = resolver([], HOME);
  for (const url of [
    '',
    '../a.wp',
    '..%2fa.wp',
    '//else.example/a.wp',
    'javascript:alert(1)',
    `${HOME}../a.wp`,
  ]) {
    expect(resolve(url)).toBeUndefined();
  }
  const piece = fc.constantFrom(HOME, MIRROR, '..', '%2e%2e', '/', '\\', '.', 'a', '?', '#', '@', '\t');
  fc.assert(
    fc.property(fc.array(piece), (pieces) =>
      new URL(resolve(pieces.join('')) ?? MIRROR).href.startsWith(MIRROR),
    ),
    { seed: 1, numRuns: 1000 },
  );
});
