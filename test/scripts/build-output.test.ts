import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';

/** The pattern by which the service worker decides that a file never changes. */
const CHUNK = /-[A-Z0-9]{8}\.js$/i;

describe.each([
  ['dist/site/assets', ['author.js', 'deskshop.global.js', 'deskshop.js', 'read-worker.js']],
  ['dist/library', ['index.js']],
])('%s', (folder, entries) => {
  const scripts = readdirSync(folder).filter((name) => name.endsWith('.js'));
  const read = (name) => readFileSync(join(folder, name), 'utf8');

  test('every script but the published entries has a hash in its name', () => {
    expect(scripts.filter((name) => !CHUNK.test(name)).sort()).toEqual(entries);
  });

  test('no chunk imports an entry, whose content can change under the same name', () => {
    const importsEntry = (name) =>
      [...read(name).matchAll(/(?:from|import\(?)["`]\.\/([\w.-]+)["`]/g)].some(([, imported]) =>
        entries.includes(imported),
      );
    expect(scripts.filter(importsEntry)).toEqual([]);
  });

  test('licenses.txt covers the libraries of the page, its lazy services, the worker and guest scripts', () => {
    for (const name of ['preact', 'semver', 'yaml', 'react-dom']) {
      expect(read('licenses.txt')).toMatch(new RegExp(`^${name} \\d`, 'm'));
    }
  });
});
