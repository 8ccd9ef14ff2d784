import { readFileSync } from 'node:fs';
import { beforeEach, expect, it, vi } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { createRestClient } from '../../../src/hosts/wordpress/rest-client.ts';
import { createSiteBundleStore } from '../../../src/hosts/wordpress/site-bundle-store.ts';
import { unpackFiles } from '../../../src/store/bundle-store.ts';
import { createBundleFile, openTab, readValues } from '../../store/browser.ts';

const catalog = 'https://example.com/registry.json';
let entries;
let parts;
let rest;

const listing = () => ({ tag: [...entries.values()].join(), entries: [...entries.values()] });

/** The plugin's routes, in memory. `plugin.spec.ts` tests the real ones. */
async function routes(route, { body } = {}) {
  if (route.includes('/files/')) return { body: (body ? parts.set(route, body) : parts).get(route) };
  if (body && body.tag !== listing().tag)
    throw new DeskshopError('download_failed', '', { cause: 'deskshop_conflict' });
  for (const slug of body?.remove ?? []) entries.delete(slug);
  for (const text of body?.entries ?? []) entries.set(JSON.parse(text).manifest.slug, text);
  return { body: listing() };
}

beforeEach(() => {
  [entries, parts, rest] = [new Map(), new Map(), vi.fn(routes)];
});

function visit(namespace, canInstall = namespace.startsWith('admin')) {
  const createBundleStore = (local) => createSiteBundleStore(local, rest, { canInstall, listing: listing() });
  return openTab({ namespace, canInstall, createBundleStore });
}

const readGrants = async (user) => (await visit(user)).installed.value[0].grants;

it('shares an administrator’s permissions, but not page access or another user’s overrides', async () => {
  const admin = await visit('admin');
  await admin.install(await createBundleFile('note', { permissions: ['files', 'queue'] }));
  await admin.setPermission('note', 'page', true);
  const editor = await visit('editor');
  await editor.setPermission('note', 'queue', false);
  await editor.setPermission('note', 'links', true);
  expect(await readGrants('admin')).toEqual(['files', 'queue', 'page']);
  expect(await readGrants('editor')).toEqual(['files', 'links']);
  expect(await readGrants('author')).toEqual(['files', 'queue']);

  await editor.setPermission('note', 'page', true);
  await (await visit('admin 2')).install(await createBundleFile('note', { permissions: ['files', 'queue'] }));
  expect(await readGrants('admin')).toEqual(['files', 'queue']);
  expect(await readGrants('editor')).toEqual(['files', 'links']);
});

it('downloads a bundle once, when it is needed, and leaves an update’s trial to users who can install', async () => {
  const admin = await visit('admin');
  for (const version of ['1.0.0', '2.0.0'])
    await admin.install(await createBundleFile('note', { version }), { catalog });
  rest.mockClear();
  const editor = await visit('editor');
  const [record] = editor.installed.value;
  expect([record.onTrial, record.previous, rest.mock.calls]).toEqual([undefined, undefined, []]);
  await Promise.all([editor.readFiles(record), editor.readFiles(record)]);
  expect(
    await unpackFiles(await editor.readFiles(record))
      .get('widget.js')
      .text(),
  ).toBe('// note 2.0.0');
  expect(rest).toHaveBeenCalledOnce();

  await admin.rollBack('note');
  const later = await visit('editor');
  expect(later.installed.value[0].manifest.version).toBe('1.0.0');
  await expect.poll(() => later.database.list('files/')).toEqual([]);
});

it('keeps both of two concurrent installs, and nothing of one that the site rejects', async () => {
  const [first, second] = [await visit('admin'), await visit('admin 2')];
  rest.mockImplementation(async (route, options) => {
    if (options?.body?.tag !== undefined) {
      rest.mockImplementation(routes);
      await second.install(await createBundleFile('b'));
    }
    return routes(route, options);
  });
  await first.install(await createBundleFile('a'));
  expect([...entries.keys()]).toEqual(['b', 'a']);

  rest.mockRejectedValue(new DeskshopError('download_failed', 'Down'));
  await expect(first.install(await createBundleFile('c'))).rejects.toThrow('Down');
  await expect(first.uninstall('a')).rejects.toThrow('Down');
  expect(first.installed.value).toMatchObject([{ manifest: { slug: 'a' } }]);
});

it('skips a damaged record, and imports Desktop Mode’s data once', async () => {
  entries.set('bad', '{"manifest":null}');
  localStorage.setItem('desktop-mode.widget.odd/note.text', '"Old note"');
  const admin = await visit('admin');
  await admin.install(await createBundleFile('note'));
  const { id } = admin.layout.add('odd/note');
  expect(await readValues(admin, 'note', id)).toEqual({ text: '"Old note"' });
  (await admin.data.open('note', id)).write('text', undefined);
  await admin.close();
  const again = await visit('admin');
  expect([again.installed.value.length, await readValues(again, 'note', id)]).toEqual([1, {}]);
});

it('opens a site and a browser in format 1', async () => {
  const sample = JSON.parse(readFileSync(new URL('../../store/samples/wordpress-1.json', import.meta.url)));
  const { entry, revisions } = sample.options.deskshop_bundles_index.bundles.note;
  entries.set('note', entry);
  parts.set(`/deskshop/v1/files/${revisions[0]}/0`, sample.options[`deskshop_part_${revisions[0]}_0`]);
  await (await openTab({ namespace: 'editor' })).database.write(Object.entries(sample.indexedDB));
  localStorage.setItem('desktop-mode.widget.odd/note.text', '"Already imported"');
  const editor = await visit('editor');
  expect([
    editor.installed.value[0].grants,
    await readValues(editor, 'note', editor.layout.add('odd/note').id),
  ]).toEqual([['links'], {}]);
  expect(
    await unpackFiles(await editor.readFiles(editor.installed.value[0]))
      .get('widget.js')
      .text(),
  ).toBe('// note 1.1.0');
});

it('says what is wrong when the site responds with HTML, or the user is logged out', async () => {
  const call = createRestClient({
    restUrl: 'https://example.com/wp-json/',
    nonceUrl: 'https://example.com/n',
    nonce: 'a',
  });
  const fetch = vi.spyOn(globalThis, 'fetch').mockResolvedValueOnce(new Response('<html>', { status: 502 }));
  await expect(call('/wp/v2/posts')).rejects.toThrow(/status 502/);
  fetch.mockResolvedValueOnce(Response.json({ code: 'rest_cookie_invalid_nonce' }, { status: 403 }));
  fetch.mockResolvedValueOnce(new Response('0', { status: 400 }));
  await expect(call('/wp/v2/posts')).rejects.toThrow(/logged out/);
});

it('leaves a user’s overrides from a newer version untouched', async () => {
  await (await visit('admin')).install(await createBundleFile('note', { permissions: ['files'] }));
  const editor = await visit('editor');
  await editor.database.write([['choices/note', { v: 2 }]]);
  await expect(editor.setPermission('note', 'files', false)).rejects.toMatchObject({ code: 'newer_format' });
  expect(await editor.database.get('choices/note')).toEqual({ v: 2 });
});

it.each([
  [true, { text: 'mine' }],
  [{ startEmpty: ['note'] }, {}],
])('holds different code back from each user who has data, until they answer %j', async (answer, values) => {
  const admin = await visit('admin');
  await admin.install(await createBundleFile('note'), { catalog });
  for (const user of [await visit('editor'), await visit('author')])
    await user.setPermission('note', 'links', true);
  (await (await visit('editor')).data.open('note', 'odd/note')).write('text', 'mine');
  const readRecord = async (user) => (await visit(user)).installed.value[0];

  await admin.install(await createBundleFile('note', { version: '2.0.0' }), { catalog });
  expect([(await readRecord('editor')).needsReview, await readGrants('editor')]).toEqual([
    undefined,
    ['links'],
  ]);

  await admin.uninstall('note');
  await admin.install(await createBundleFile('note', {}, { 'widget.js': '// stranger' }));
  expect([await readGrants('editor'), await readGrants('author')]).toEqual([[], []]);
  for (const user of ['admin', 'author']) expect((await readRecord(user)).needsReview).toBeUndefined();
  const editor = await visit('editor');
  await editor.setPermission('note', 'files', true);
  editor.consent.mockResolvedValueOnce(false);
  await editor.review('note');
  expect((await readRecord('editor')).needsReview).toBe(true);

  editor.consent.mockResolvedValueOnce(answer);
  await editor.review('note');
  expect(editor.consent.mock.lastCall[0].bundles[0].handover.owner).toMatchObject({ version: '2.0.0' });
  expect([editor.installed.value[0].needsReview, (await readRecord('editor')).needsReview]).toEqual([
    undefined,
    undefined,
  ]);
  expect(await readValues(editor, 'note')).toEqual(values);
});

it('keeps one administrator’s pending review off the site', async () => {
  const admin = await visit('admin');
  await admin.install(await createBundleFile('note'));
  (await admin.data.open('note', 'odd/note')).write('text', 'mine');
  await (await visit('admin 2')).install(await createBundleFile('note', { version: '2.0.0' }));
  await admin.setPermission('note', 'files', true);
  expect(admin.installed.value[0].needsReview).toBe(true);
  expect(entries.get('note')).not.toContain('needsReview');
});
