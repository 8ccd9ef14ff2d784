import { expect, test, vi } from 'vitest';
import { writeArchive } from '../../src/archive/write.ts';
import { EXTENSION_FILE, getOwnSlug } from '../../src/protocol/extension-bundle.ts';
import { hideExtension, installExtension } from '../../src/sync/extension-bundles.ts';
import { createBundleFile, openTab } from '../store/browser.ts';

const id = 'ext_0123456789abcdef';
const UNASKED = { mayAsk: false };
const OWN_EDIT = { mayAsk: false, isUpdate: true };

async function createView(kind, fields = {}) {
  const file = { format: 1, slug: getOwnSlug(id), title: 'Mine', network: [], view: { kind }, ...fields };
  const files = { [EXTENSION_FILE]: JSON.stringify(file), 'app/index.html': '<script>1</script>' };
  const entries = Object.entries(files).map(([path, text]) => [path, new TextEncoder().encode(text)]);
  return new Blob([await writeArchive(new Map(entries))]);
}

/** The installer is the real one. `install` has the server answer with `file`. */
async function open() {
  const tab = await openTab();
  const client = { getUrl: (path) => `https://desk.example/api/v1${path}`, request: vi.fn() };
  const host = { client, installer: tab, registry: { stopUsing: vi.fn() } };
  function install(file, request) {
    client.request.mockReturnValue(file);
    return installExtension(host, { id }, request);
  }
  const list = () => tab.installed.value.map(({ manifest }) => `${manifest.slug} ${manifest.version}`);
  return { tab, host, install, list };
}

test.each(['card', 'markdown', 'chart'])(
  'a %s has no code, and is installed with no question',
  async (kind) => {
    const { tab, install } = await open();
    expect(await install(createView(kind), UNASKED)).toMatchObject({ grants: [] });
    expect(tab.consent).not.toHaveBeenCalled();
  },
);

test.each([
  ['a widget with code', () => createBundleFile('water')],
  ['a page', () => createView('page')],
  ['a card that asks for a site', () => createView('card', { network: ['https://example.com'] })],
  ["a card with another's slug", () => createView('card', { slug: 'todo' })],
])('%s is installed only through the consent sheet', async (_name, create) => {
  const { tab, install, list } = await open();
  expect([await install(create(), UNASKED), await install(create(), OWN_EDIT)]).toEqual([
    undefined,
    undefined,
  ]);
  tab.consent.mockResolvedValueOnce(false);
  await expect(install(create(), { mayAsk: true })).rejects.toMatchObject({ code: 'consent_declined' });
  expect(list()).toEqual([]);
  await install(create(), { mayAsk: true });
  expect([list().length, tab.consent.mock.calls.length]).toEqual([1, 2]);
});

test("only the user's own edit updates code unasked, and only within what is still granted", async () => {
  const { tab, install, list } = await open();
  const water = (version, permissions = ['clipboard']) => createBundleFile('water', { version, permissions });
  await install(water('1.0.0'), { mayAsk: true });
  expect(await install(water('1.0.0'), UNASKED)).toBeDefined();
  await install(water('2.0.0'), UNASKED);
  await install(water('2.0.0', ['clipboard', 'files']), OWN_EDIT);
  await install(createBundleFile('renamed'), OWN_EDIT);
  expect(list()).toEqual(['water 1.0.0']);
  await install(water('2.0.0'), OWN_EDIT);
  await tab.setPermission('water', 'clipboard', false);
  await install(water('3.0.0'), OWN_EDIT);
  expect([list(), tab.consent.mock.calls.length]).toEqual([['water 2.0.0'], 1]);
});

test('a bundle from elsewhere is neither replaced unasked nor removed with the extension', async () => {
  const { tab, host, install, list } = await open();
  await tab.install(await createBundleFile(getOwnSlug(id), { version: '7.0.0' }));
  expect(await install(createView('card'), OWN_EDIT)).toBeUndefined();
  await hideExtension(host, id, true);
  expect(list()).toEqual([`${getOwnSlug(id)} 7.0.0`]);
});

test('a new slug replaces the old bundle, which stays while its widget is only disabled', async () => {
  const { host, install, list } = await open();
  await install(createView('card'), UNASKED);
  await install(createBundleFile('water'), { mayAsk: true });
  await hideExtension(host, id, false);
  expect([list(), host.registry.stopUsing.mock.calls]).toEqual([['water 1.0.0'], [['water']]]);
  await hideExtension(host, id, true);
  expect(list()).toEqual([]);
});
