import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { createCatalogs } from '../../src/catalog/catalogs.ts';
import { createHeldBack } from '../../src/registry/run/held-back.ts';
import { openDatabase } from '../../src/store/database.ts';
import { openTab, valuesOf } from './browser.ts';
import { expectWhatTheyLeft, startTimerAndChart } from './services.ts';

// The samples are what a release stored. They are never rewritten: a new format gets a new sample.
const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url));

async function fillBrowser(name) {
  const stored = JSON.parse(sample(name), (key, value) => (key === 'content' ? new Blob([value]) : value));
  Object.assign(localStorage, stored.localStorage);
  const database = await openDatabase('deskshop');
  await database.write(Object.entries(stored.indexedDB));
  return database;
}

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
  await fillBrowser('browser-1.json');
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

it('opens settings, files, a queue, wires, to-dos, usage and goals in format 1', async () => {
  // Within the lease on the message under "upload". With no locks, only its time can end a lease.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2026, 11, 21, 12, 0, 30) });
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('document', Object.assign(new EventTarget(), { hidden: true }));
  await fillBrowser('services-1.json');
  const desktop = await startTimerAndChart();
  await expectWhatTheyLeft(desktop, 'hunter2');
  const { queue, call } = desktop.timer;
  expect(await queue.consume('upload')).toEqual([]);
  vi.setSystemTime(Date.now() + 60_000);
  expect(await queue.consume('upload')).toMatchObject([{ payload: 'held', attempts: 2 }]);
  const totals = await call('usage.totals', { by: 'slug', from: '2026-12-21', to: '2026-12-21' });
  expect(totals).toMatchObject([{ slug: 'chart', seconds: 600 }]);
  expect(await call('usage.goals', {})).toMatchObject([{ goal: { subject: 'chart', seconds: 1200 } }]);
});

it('opens a catalog’s copy, and the note that holds a card back, in format 1', async () => {
  const catalogs = createCatalogs(await fillBrowser('services-1.json'), []);
  await catalogs.refresh([]);
  expect(catalogs.list.value).toMatchObject([
    {
      url: 'https://example.com/catalog/v1/registry.json',
      added: true,
      publicKey: expect.stringMatching(/^.{44}$/),
      copy: { catalog: { sequence: 3, bundles: [{ slug: 'timer' }] } },
    },
  ]);
  vi.stubGlobal('addEventListener', () => {});
  const heldBack = createHeldBack('', new AbortController().signal);
  expect(heldBack.has('odd/chart', '218a5246daf1bc457ad76ebccbac0486')).toBe(true);
});
