// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseBookmarkFile } from '../../catalog-sources/widgets/bookmarks/import.ts';
import '../../catalog-sources/widgets/bookmarks/widget.ts';
import { createData, settle, start } from './host.ts';

const readExport = (browser) => readFileSync(`test/widgets/bookmark-files/${browser}.txt`, 'utf8');

function summarize(bytes) {
  const { links, skipped } = parseBookmarkFile(bytes);
  return [...links.map(({ group, name, url }) => `${group} | ${name} | ${url}`), skipped];
}

async function importText(widget, text) {
  const input = widget.find('[type=file]');
  const file = { arrayBuffer: async () => new TextEncoder().encode(text).buffer };
  Object.defineProperty(input, 'files', { value: [file], configurable: true });
  input.dispatchEvent(new Event('change'));
  await settle();
  return widget.ctx.toast.mock.lastCall[0];
}

it.each([
  [
    'chrome',
    [
      ' | GitHub | https://github.example.org/',
      "R&D / Docs | Café <menu> '26 | https://example.org/?a=1&copy=2",
      'R&D |  | https://www.example.net/wiki',
      'Other bookmarks | Loose | https://example.com/loose',
      2,
    ],
  ],
  [
    'firefox',
    [
      ' | Toolbar | https://example.org/?a=1&b=2',
      'Other bookmarks | Menu | https://example.com/menu',
      'Other bookmarks | Unfiled | https://example.net/',
      1,
    ],
  ],
  [
    'safari',
    [
      ' | 東京 | https://example.org/',
      'Other bookmarks | Loose | https://example.com/',
      'Reading List | Later | https://example.net/later',
      0,
    ],
  ],
])('reads an export from %s', (browser, expected) => {
  expect(summarize(Buffer.from(readExport(browser)))).toEqual(expected);
});

it.each([
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['one line', (text) => Buffer.from(text.replace(/\n\s*/g, ''))],
])('reads a file that was saved again as %s', (_, encode) => {
  expect(summarize(encode(readExport('chrome')))).toEqual(summarize(Buffer.from(readExport('chrome'))));
});

it.each([
  ['{"guid":"root________"}', 'export them as HTML'],
  ['<html><a href="https://example.org/">A page</a>', 'not a file of bookmarks'],
  ['', 'is empty'],
  ['PK\x03\x04', 'Unpack it'],
  ['<!DOCTYPE NETSCAPE-Bookmark-file-1><DL><p></DL>', 'no bookmarks'],
])('says why %j cannot be imported', async (text, reason) => {
  const data = createData();
  expect(await importText(start('bookmarks', data), text)).toContain(reason);
  expect(data.values.size).toBe(0);
});

it('reads back any names and any depth of folders', () => {
  const name = fc.string({ minLength: 1 }).filter((text) => text === text.replace(/\s+/g, ' ').trim());
  const encode = (text) => text.replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.array(name, { maxLength: 4 }), name), { minLength: 1 }), (links) => {
      const html = links.map(
        ([path, title]) =>
          `${path.map((folder) => `<DT><H3>${encode(folder)}</H3><DL><p>`).join('')}
          <DT><A HREF="https://example.org/">${encode(title)}</A>${'</DL><p>'.repeat(path.length)}`,
      );
      expect(
        parseBookmarkFile(Buffer.from(html.join('\n'))).links.map((link) => [link.group, link.name]),
      ).toEqual(links.map(([path, title]) => [path.join(' / '), title]));
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('adds nothing at a second import, even after an edit, and can undo an import', async () => {
  const data = createData();
  const widget = start('bookmarks', data);
  expect(await importText(widget, readExport('chrome'))).toBe(
    'Imported 4 bookmarks. 2 were not web addresses.',
  );
  expect(widget.getTexts('select option')).toEqual(['Bookmarks', 'Other bookmarks', 'R&D', 'R&D / Docs']);
  for (const name of ['Edit', 'Edit GitHub']) widget.click(name);
  widget.enter('Address', 'example.org/moved');
  expect(await importText(widget, readExport('chrome'))).toMatch(
    /^Imported 0 bookmarks\. 4 were here already/,
  );
  await importText(widget, readExport('safari'));
  widget.click('Undo');
  expect(data.values.size).toBe(4);
});

it('imports thousands, draws the first few, and finds the last', async () => {
  const links = Array.from(
    { length: 3000 },
    (_, n) => `<DT><A HREF="https://example.org/${n}">Page ${n}</A>`,
  );
  const widget = start('bookmarks');
  expect(await importText(widget, links.join('\n'))).toBe('Imported 3,000 bookmarks.');
  expect(widget.getTexts('a span')).toEqual(Array.from({ length: 120 }, (_, n) => `Page ${n}`));
  expect(widget.fire('search', '2999')).toEqual([{ title: 'Page 2999', url: 'https://example.org/2999' }]);
});

it('says when storage is full', async () => {
  const widget = start('bookmarks', { ...createData(), full: true });
  expect(await importText(widget, readExport('safari'))).toContain('Storage is full');
});
