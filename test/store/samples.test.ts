import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openDatabase } from '../../src/store/database.ts';
import { openTab, valuesOf } from './browser.ts';

// The samples are what a release stored. They are never rewritten: a new format gets a new sample.
const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url));

async function expectTheDesktop(tab) {
  expect(tab.notices.value).toEqual([]);
  expect(tab.entries.value).toMatchObject([
    { manifest: { slug: 'note', version: '1.1.0' }, source: 'catalog' },
  ]);
  expect(await (await tab.files(tab.entries.value[0])).get('widget.js').text()).toBe('// note 1.1.0');
  expect(tab.layout.cards.value).toEqual([
    { id: 'odd/note', widgetId: 'odd/note' },
    { id: 'odd/note#2', widgetId: 'odd/note', position: { x: 8, y: 16 }, size: { width: 240, height: 200 } },
  ]);
  expect(tab.prefs.get('theme')).toBe('dark');
  expect(await valuesOf(tab, 'note', 'odd/note#2')).toEqual({ text: '"Buy milk"', colour: '"green"' });
}

it('opens a browser’s storage in format 1, with writes still in its journal', async () => {
  const stored = JSON.parse(sample('browser-1.json'), (key, value) =>
    key === 'content' ? new Blob([value]) : value,
  );
  Object.assign(localStorage, stored.localStorage);
  await (await openDatabase('deskshop')).write(Object.entries(stored.indexedDB));
  const tab = await openTab();
  await expectTheDesktop(tab);
  expect(tab.entries.value[0].grants).toEqual(['files']);
  await tab.rollBack('note');
  expect(await (await tab.files(tab.entries.value[0])).get('widget.js').text()).toBe('// note 1.0.0');
});

it('restores a backup in format 1', async () => {
  const tab = await openTab();
  await tab.restore(new Blob([sample('backup-1.zip')]));
  await expectTheDesktop(tab);
});
