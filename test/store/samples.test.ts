import JSZip from 'jszip';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openPacked } from '../../src/bundle/packed-files.ts';
import { createCatalogs } from '../../src/catalog/catalogs.ts';
import { readWorkspace } from '../../src/shop/workspace/format.ts';
import { unpackFiles } from '../../src/store/bundle-store.ts';
import { startPublisher } from '../catalog/publisher.ts';
import { deskshop } from '../cli/deskshop.ts';
import { inTree, removeScratch, scratch } from '../cli/sources.ts';
import { createBundleFile, openTab, readValues } from './browser.ts';
import { fillBrowser, sample } from './samples.ts';
import { expectServiceData, startTimerAndChart } from './services.ts';

/** The public key of `key-1.txt`, which signs nothing but `catalog-1.zip`. */
const PUBLIC_KEY = 'ljqU6XsZDathaba7wXBU7FisjNHIHIhg/ywG/1bQKPM=';

async function expectSampleDesktop(tab) {
  expect(tab.notices.value).toEqual([]);
  expect(tab.installed.value).toMatchObject([
    { manifest: { slug: 'note', version: '1.1.0' }, source: 'catalog' },
  ]);
  expect(
    await unpackFiles(await tab.readFiles(tab.installed.value[0]))
      .get('widget.js')
      .text(),
  ).toBe('// note 1.1.0');
  const common = { widgetId: 'odd/note', pageId: 'home' };
  const wide = { position: { x: 8, y: 16 }, size: { width: 240, height: 200 } };
  expect(tab.layout.cards.value).toEqual([
    { ...common, id: 'odd/note', publicId: 'odd/note', number: 1 },
    { ...common, id: 'odd/note#2', publicId: 'odd/note#2', number: 2, wide },
  ]);
  expect(tab.prefs.get('theme')).toBe('dark');
  expect(await readValues(tab, 'note', 'odd/note#2')).toEqual({ text: '"Buy milk"', colour: '"green"' });
}

it('opens a browser’s storage in format 1, with writes still in its journal', async () => {
  await fillBrowser('browser-1.json');
  const tab = await openTab();
  await expectSampleDesktop(tab);
  expect(tab.installed.value[0].grants).toEqual(['files']);
  await tab.rollBack('note');
  expect(
    await unpackFiles(await tab.readFiles(tab.installed.value[0]))
      .get('widget.js')
      .text(),
  ).toBe('// note 1.0.0');
});

it('opens files in format 1 whose index holds text', async () => {
  await fillBrowser('browser-1.json');
  await fillBrowser('files-1-text.json');
  const tab = await openTab();
  const files = openPacked(await tab.readFiles(tab.installed.value[0]));
  expect(await files.get('widget.js').text()).toBe('// café');
  expect(await files.get('widget.js').blob().text()).toBe('// café');
  expect(await files.get('read.txt').text()).toBe('Hello');
});

it('opens a record’s publisher and hash, and the owner of kept data, in format 1', async () => {
  await fillBrowser('owners-1.json');
  const tab = await openTab();
  const timer = await createBundleFile('timer');
  await tab.install(timer);
  expect(tab.consent.mock.lastCall[0].bundles).toMatchObject([{ isSuccessor: true, handover: undefined }]);
  await tab.install(await createBundleFile('note', { version: '2.0.0' }));
  expect(tab.consent.mock.lastCall[0].bundles[0].handover.owner).toMatchObject({
    name: 'note',
    version: '1.0.0',
    publisher: `key:${PUBLIC_KEY}`,
  });
});

it('restores a backup in format 1', async () => {
  const tab = await openTab();
  await tab.restore(new Blob([sample('backup-1.zip')]));
  await expectSampleDesktop(tab);
});

it.each([
  ['a browser’s storage', () => fillBrowser('browser-2.json'), ['files', 'page']],
  ['a backup', async () => (await openTab()).restore(new Blob([sample('backup-2.zip')])), ['files']],
])('opens %s in format 2', async (_, fill, grants) => {
  await fill();
  const tab = await openTab();
  const { pages, cards } = tab.layout;
  expect(tab.notices.value).toEqual([]);
  expect(tab.installed.value).toMatchObject([{ manifest: { version: '1.1.0' }, source: 'catalog', grants }]);
  expect(pages.list.value).toEqual([
    { id: 'home', name: 'Home' },
    { id: pages.currentId.value, name: 'Work' },
  ]);
  expect(cards.value).toMatchObject([
    { publicId: 'odd/note', pageId: 'home' },
    {
      publicId: 'odd/note#2',
      pageId: pages.currentId.value,
      wide: { position: { x: 24, y: 48, fromRight: true }, size: { width: 240, height: 200 } },
      narrow: { position: { x: 0, y: 24 } },
    },
  ]);
  expect(await readValues(tab, 'note', cards.value[1].id)).toEqual({ text: '"Buy milk"', colour: '"green"' });
  expect(Object.fromEntries(tab.prefs.list(''))).toMatchObject({
    theme: 'dark',
    'pinned:board': true,
    'todo:-81': { text: 'Buy milk' },
    'goal:17': { seconds: 1200 },
  });
});

it('opens settings, files, a queue, wires, to-dos, usage and goals in format 1', async () => {
  // This time is within the lease on the "upload" message. Without Web Locks, a lease ends only by expiring.
  vi.useFakeTimers({ toFake: ['Date'], now: Date.UTC(2026, 11, 21, 12, 0, 30) });
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('document', Object.assign(new EventTarget(), { hidden: true }));
  await fillBrowser('services-1.json');
  const desktop = await startTimerAndChart();
  await expectServiceData(desktop, 'hunter2');
  const { queue, call } = desktop.timer;
  expect(await queue.consume('upload')).toEqual([]);
  vi.setSystemTime(Date.now() + 60_000);
  expect(await queue.consume('upload')).toMatchObject([{ payload: 'held', attempts: 2 }]);
  const totals = await call('usage.totals', { by: 'slug', from: '2026-12-21', to: '2026-12-21' });
  expect(totals).toMatchObject([{ slug: 'chart', seconds: 600 }]);
  expect(await call('usage.goals', {})).toMatchObject([{ goal: { subject: 'chart', seconds: 1200 } }]);
});

it('opens documents in format 1', async () => {
  vi.stubGlobal('document', Object.assign(new EventTarget(), { hidden: true }));
  await fillBrowser('documents-1.json');
  const { timer } = await startTimerAndChart();
  expect(await timer.call('documents.find', {})).toMatchObject([
    { id: '4f1c', title: 'Shopping', content: 'Crème fraîche', tags: ['food'], starred: true },
  ]);
});

it('opens a cached catalog in format 1', async () => {
  const catalogs = createCatalogs(await fillBrowser('services-1.json'), []);
  await catalogs.refresh([]);
  expect(catalogs.list.value).toMatchObject([
    {
      url: 'https://example.com/catalog/v1/registry.json',
      added: true,
      publicKey: expect.stringMatching(/^.{44}$/),
      cached: { catalog: { sequence: 3, bundles: [{ slug: 'timer' }] } },
    },
  ]);
});

it('restores a backup in format 1 that lists catalogs', async () => {
  const tab = await openTab();
  await tab.restore(new Blob([sample('backup-1-catalogs.zip')]));
  const catalogs = createCatalogs(tab.database, []);
  await catalogs.refresh([]);
  expect(catalogs.list.value).toMatchObject([
    { url: 'https://example.com/catalog/v1/registry.json', added: true, publicKey: PUBLIC_KEY },
  ]);
});

it('opens a workspace in format 1', async () => {
  expect(await readWorkspace(new File([sample('workspace-1.odd')], 'workspace.odd'))).toMatchObject({
    prefs: {
      wallpaper: 'dawn',
      iconSet: 'pebbles',
      cursorSet: 'ink',
      shuffle: { enabled: true, minutes: 30 },
    },
    desktop: { widgets: { enabled: ['odd/note'] }, apps: { pinned: ['board'] } },
    content: expect.arrayContaining([{ type: 'app', slug: 'board' }]),
  });
});

const KEY_FILES = ['key-1.txt', 'key-1-labelled.txt'];

it.each(KEY_FILES)(
  'follows a signed catalog in format 1, and signs its next release with %s',
  async (keyFile) => {
    const publisher = await startPublisher();
    onTestFinished(publisher.stop);
    onTestFinished(removeScratch);
    for (const [path, file] of Object.entries((await JSZip.loadAsync(sample('catalog-1.zip'))).files)) {
      publisher.files.set(path, await file.async('uint8array'));
    }
    const { cached } = await createCatalogs((await openTab()).database, []).add(publisher.url, PUBLIC_KEY);
    expect(cached.catalog).toMatchObject({ problems: [], bundles: [{ slug: 'clock', version: '1.0.0' }] });

    const [previous, out] = [scratch(Object.fromEntries(publisher.files)), scratch()];
    const sources = scratch(inTree('clock', { version: '1.1.0' }));
    const key = `test/store/samples/${keyFile}`;
    const built = await deskshop(
      'catalog',
      'build',
      sources,
      '--out',
      out,
      '--key',
      key,
      '--previous',
      previous,
    );
    expect(built).toMatchObject({ code: 0 });
    expect(await deskshop('catalog', 'verify', out, '--public-key', PUBLIC_KEY)).toMatchObject({
      code: 0,
      out: expect.stringContaining('1 bundle, 2 versions'),
    });
  },
);
