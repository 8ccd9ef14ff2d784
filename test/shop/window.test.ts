// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { h, render } from 'preact';
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { createInstaller } from '../../src/installer/installer.ts';
import { createShop } from '../../src/shop/create-shop.tsx';
import { createToastQueue } from '../../src/ui/toast-queue.ts';
import { createMemoryDatabase } from '../catalog/memory-database.ts';
import { createTestRow } from '../catalog/publisher.ts';

const CATALOG = 'https://catalog.example/registry.json';
const root = document.body.appendChild(
  Object.assign(document.createElement('div'), { className: 'ds-root' }),
);

vi.mock('../../src/ui/dashicons.ts', () => ({ loadDashicon: async () => undefined }));

beforeEach(() => {
  vi.stubGlobal('reportError', (error) => {
    throw error;
  });
});

afterEach(() => {
  render(null, root);
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

function createRecord(slug, more = {}) {
  const manifest = {
    ...createTestRow(slug),
    format: 'odd',
    tags: [],
    capabilities: [],
    permissions: [],
    routes: [],
    entry: 'widget.js',
  };
  return { manifest, grants: [], warnings: [], size: 1, installedAt: 0, ...more };
}

function start({ records = [], catalog = {}, server = undefined, ...fields } = {}) {
  vi.stubGlobal(
    'fetch',
    vi.fn(async () => Response.json({ version: 1, bundles: [], ...catalog })),
  );
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const store = {
    installed: signal(records),
    database: createMemoryDatabase(),
    prefs: new Map(),
    data: {},
    signal: controller.signal,
  };
  const toasts = createToastQueue();
  const shop = createShop(toasts);
  const installer = Object.assign(
    createInstaller(store, {
      prompts: shop.prompts,
      capabilities: ['read'],
      catalogs: [{ url: CATALOG }],
      ...fields,
    }),
    {
      async setRevoked(slug, revoked) {
        store.installed.value = store.installed.value.map((record) =>
          record.manifest.slug === slug ? { ...record, revoked } : record,
        );
      },
    },
  );
  const registry = { prefs: store.prefs, inUse: () => false };
  const applyStarterPack = vi.fn();
  render(h(shop.View, { installer, registry, server, applyStarterPack }), root);
  installer.scheduleBackgroundWork();
  return {
    shop,
    controller,
    installer,
    registry,
    applyStarterPack,
    toasts,
    getToastTexts: () => toasts.list.value.map(({ text }) => text),
  };
}

const eventually = (read) => expect.poll(read, { timeout: 30_000 });
const getButtonLabels = (selector) =>
  [...root.querySelectorAll(`${selector} .ds-button`)].map(({ textContent }) => textContent);

test('a row that needs a capability which the user lacks cannot be installed', async () => {
  const bundles = [
    createTestRow('open', { capabilities: ['read'] }),
    createTestRow('gated', { capabilities: ['edit_posts'] }),
  ];
  start({ catalog: { bundles } }).shop.open({ page: 'widget', slug: 'gated' });
  await eventually(() => root.querySelector('.ds-shop-sheet')?.textContent).toContain(
    'edit_posts, which your account lacks',
  );
  expect(getButtonLabels('[data-bundle]')).toEqual(['Install', 'Details']);
  expect(getButtonLabels('.ds-shop-sheet')).not.toContain('Install');
});

test.each([
  [false, ['Install', 'Details']],
  [true, ['Install', 'Install']],
])('with WordPress %s, a row that reads the site offers %j', async (hasWordPress, labels) => {
  const bundles = [createTestRow('clock'), createTestRow('inbox', { routes: ['/wp/v2/posts'] })];
  start({ catalog: { bundles }, hasWordPress }).shop.open({ page: 'widget' });
  await eventually(() => getButtonLabels('[data-bundle]')).toEqual(labels);
  expect(root.textContent.includes('Needs WordPress')).toBe(!hasWordPress);
});

const createServer = (user, state) => ({ client: signal({ user: signal(user), status: signal({ state }) }) });

test.each([
  ['no server', undefined, 'Needs a server', 'this desktop has none'],
  ['a server', { client: signal() }, 'Needs sign-in', 'Sign in under Settings'],
  ['an expired session', createServer({ id: 'ana' }, 'expired'), 'Needs sign-in', 'Sign in under Settings'],
  ['a session', createServer({ id: 'ana' }, 'offline'), undefined, undefined],
])(
  'with %s, the tile, the sheet and the consent say what a social bundle lacks',
  async (_, server, label, advice) => {
    const permissions = ['social-read'];
    const bundles = [createTestRow('chat', { permissions }), createTestRow('clock')];
    const { shop } = start({ catalog: { bundles }, server });
    shop.open({ page: 'widget', slug: 'chat' });
    await eventually(() => root.querySelector('.ds-shop-sheet h2')).not.toBeNull();
    const manifests = [
      { ...createRecord('upload').manifest, name: 'Upload', permissions },
      createRecord('note').manifest,
    ];
    void shop.prompts.consent({
      kind: 'install',
      bundles: manifests.map((manifest) => ({ manifest, asks: [], warnings: [] })),
    });
    await eventually(() => root.querySelector('.ds-consent')).not.toBeNull();

    const getTexts = (selector) => [...root.querySelectorAll(selector)].map(({ textContent }) => textContent);
    expect(getTexts('.ds-shop-tile-foot > span').filter((text) => text.startsWith('Needs'))).toEqual(
      label ? [label] : [],
    );
    const notes = ['This', 'Upload'].map((subject) =>
      expect.stringMatching(`^${subject} needs a Deskshop server.*${advice}`),
    );
    expect(getTexts('.ds-note')).toEqual(advice ? notes : []);
  },
);

test('a set adds only the members that are not on the desktop, to the page that has its name', async () => {
  const slugs = ['feed', 'chat', 'inbox'];
  const sets = [{ name: 'Family', widgets: [...slugs, 'gone'] }, { name: 'Broken' }];
  const { shop, registry, applyStarterPack } = start({
    records: slugs.map((slug) => createRecord(slug, { catalog: CATALOG })),
    catalog: { bundles: slugs.map((slug) => createTestRow(slug)), sets },
  });
  const pages = { list: signal([{ id: 'page', name: 'Family' }]), show: vi.fn() };
  Object.assign(registry, { layout: { pages }, inUse: ({ slug }) => slug === 'chat' });
  shop.open({ page: 'widget' });
  await eventually(() => getButtonLabels('.ds-shop-starter')).toEqual(['See the set']);
  root.querySelector('.ds-shop-starter .ds-button').click();
  await eventually(() => root.querySelector('.ds-shop-set')?.textContent).toMatch(
    /Installed.*On your desktop.*Installed/,
  );
  [...root.querySelectorAll('.ds-button')].find(({ textContent }) => textContent === 'Add 2 widgets').click();
  await eventually(() => root.querySelector('.ds-shop')).toBeNull();
  expect([pages.show.mock.calls, applyStarterPack.mock.calls]).toEqual([[['page']], [[['feed', 'inbox']]]]);
});

test('a route opens a set by its name, which leaves out a revoked member', async () => {
  const slugs = ['feed', 'chat', 'inbox'];
  const { shop } = start({
    catalog: {
      bundles: slugs.map((slug) => createTestRow(slug)),
      sets: [{ name: 'Family', widgets: slugs }],
      revoked: [{ slug: 'chat', version: '*', reason: 'It loses messages.' }],
    },
  });
  shop.open({ page: 'discover', set: { name: 'Family' } });
  await eventually(() => root.querySelector('.ds-shop-set')?.closest('dialog').textContent).toContain(
    'Install 2 widgets',
  );
});

test('a user who may not install can only use what is there', async () => {
  const { shop } = start({
    canInstall: false,
    records: [createRecord('clock', { catalog: CATALOG, previous: createRecord('clock') })],
    catalog: { bundles: [createTestRow('clock', { version: '2.0.0' }), createTestRow('note')] },
  });
  shop.open({ page: 'widget' });
  await eventually(() => getButtonLabels('[data-bundle]')).toEqual(['Add to desktop', 'Details']);
  expect(root.querySelector('input[type=file]')).toBeNull();
  shop.open({ page: 'installed' });
  await eventually(() => root.querySelectorAll('.ds-shop-row').length).toBe(1);
  expect(getButtonLabels('[data-bundle]')).toEqual([]);
});

test('of 500 installed bundles, only the first page is rendered', async () => {
  start({ records: Array.from({ length: 500 }, (_, n) => createRecord(`widget-${n}`)) }).shop.open({
    page: 'installed',
  });
  await eventually(() => root.textContent).toContain('500 bundles');
  expect(root.querySelectorAll('[data-bundle]')).toHaveLength(12);
});

test('a desktop with nothing from a catalog fetches nothing, and keeps no timer', async () => {
  vi.useFakeTimers();
  start({ records: [createRecord('mine')] });
  await vi.advanceTimersByTimeAsync(60_000);
  expect(fetch).not.toHaveBeenCalled();
  expect(vi.getTimerCount()).toBe(0);
});

test('the toast that announces updates goes once one is installed, and other toasts stay', async () => {
  const slugs = ['clock', 'note'];
  const { shop, installer, toasts, getToastTexts } = start({
    records: slugs.map((slug) => createRecord(slug, { catalog: CATALOG })),
    catalog: { bundles: slugs.map((slug) => createTestRow(slug, { version: '1.1.0' })) },
  });
  await eventually(getToastTexts).toEqual(['2 bundles have an update.']);
  toasts.show('Saved');
  shop.open({ page: 'updates' });
  await eventually(() => root.textContent).toContain('Update all');
  expect(getToastTexts()).toHaveLength(2);

  const [clock, note] = installer.installed.value;
  installer.installed.value = [{ ...clock, manifest: { ...clock.manifest, version: '1.1.0' } }, note];
  expect(getToastTexts()).toEqual(['Saved']);
});

test('an unopened Shop announces an update once, lifts a revocation that has ended, and stops with the desktop', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { controller, installer, registry, toasts, getToastTexts } = start({
    records: [
      createRecord('clock', { catalog: CATALOG }),
      createRecord('note', { catalog: CATALOG, revoked: 'By mistake' }),
      createRecord('mine'),
    ],
    catalog: {
      bundles: [createTestRow('clock', { version: '1.1.0' }), createTestRow('note')],
      revoked: [{ slug: 'mine', version: '*', reason: 'Not this catalog’s to revoke' }],
    },
  });
  await eventually(getToastTexts).toEqual(['clock has an update.']);
  expect(installer.installed.value.map(({ revoked }) => revoked)).toEqual([undefined, undefined, undefined]);
  expect(registry.prefs.get('announcedUpdates')).toBeUndefined();
  toasts.list.value[0].onSeen();
  expect(registry.prefs.get('announcedUpdates')).toEqual(['clock@1.1.0']);

  vi.advanceTimersByTime(6 * 3_600_000);
  await eventually(() => fetch.mock.calls.length).toBe(2);
  controller.abort();
  expect(vi.getTimerCount()).toBe(0);
});

test('consent requests are shown one at a time, and one that is open when the desktop stops is declined', async () => {
  const { shop } = start();
  const ask = (slug) =>
    shop.prompts.consent({
      kind: 'install',
      firstCode: true,
      bundles: [{ manifest: createRecord(slug).manifest, asks: [], warnings: [] }],
    });
  const first = ask('first');
  await eventually(() => root.textContent).toContain('first');
  const second = ask('second');
  root.querySelector('.ds-consent .ds-button-primary').click();
  await eventually(() => root.textContent).toContain('second');
  render(null, root);
  expect([await first, await second]).toEqual([true, false]);
});

test.each([
  [['widget'], /This runs JavaScript.*It can draw.*It cannot read/],
  [['widget', 'app'], /These run JavaScript.*Each can draw.*None can read/],
  [['widget', 'icon-set'], /One of these runs JavaScript.*It can draw/],
  [['widget', 'scene', 'cursor-set'], /2 of these run JavaScript.*Each can draw/],
])('the consent for %j counts the bundles that contain code', async (types, words) => {
  const bundles = types.map((type) => ({
    manifest: createTestRow(type, {
      type,
      capabilities: [],
      permissions: [],
      routes: [],
      ...(!type.endsWith('-set') && { entry: 'main.js' }),
    }),
    asks: [],
    warnings: [],
  }));
  void start().shop.prompts.consent({ kind: 'install', firstCode: true, bundles });
  await eventually(() => root.textContent).toMatch(words);
});

test('a restore names the catalogs that it would add', async () => {
  const catalogs = [{ url: 'https://a.example/', publicKey: 'KEY' }, { url: 'https://b.example/' }];
  void start().shop.prompts.consent({ kind: 'restore', firstCode: false, bundles: [], catalogs });
  await eventually(() => root.textContent).toMatch(
    /a\.example\/Must be signed with the key KEY.*b\.example\/Unsigned/,
  );
});

test('a catalog that never loaded is not shown as an empty one, and can be tried again', async () => {
  const { shop } = start({ catalog: { bundles: [createTestRow('clock')] } });
  fetch.mockRejectedValueOnce(new TypeError('offline'));
  shop.open({ page: 'widget' });
  await eventually(() => root.querySelector('.ds-shop-empty')?.textContent).toContain('did not load');
  root.querySelector('.ds-shop-empty button').focus();
  document.activeElement.click();
  await eventually(() => getButtonLabels('[data-bundle]')).toEqual(['Install']);
  await eventually(() => document.activeElement.className).toBe('ds-shop-page');
});

test('catalogs that cannot be reached share one note', async () => {
  const { shop } = start({ catalogs: [{ url: CATALOG }, { url: 'https://other.example/registry.json' }] });
  fetch.mockRejectedValue(new TypeError('offline'));
  shop.open({ page: 'widget' });
  await eventually(() =>
    [...root.querySelectorAll('.ds-note')].map(({ textContent }) => textContent),
  ).toEqual([expect.stringContaining('2 catalogs cannot be reached.')]);
});

test("a bundle's sheet does not show another bundle's failure", async () => {
  const { shop } = start({ catalog: { bundles: [createTestRow('clock'), createTestRow('note')] } });
  shop.open({ page: 'widget' });
  await eventually(() => getButtonLabels('[data-bundle]')).toHaveLength(2);
  fetch.mockRejectedValue(new TypeError('offline'));
  root.querySelector('[data-bundle=clock] .ds-button').click();
  await eventually(() => root.textContent).toContain('clock was not installed');

  shop.open({ slug: 'note' });
  const sheet = () => root.querySelector('.ds-shop-sheet')?.textContent;
  await eventually(sheet).toContain('Permissions');
  expect(sheet()).not.toContain('was not installed');
  root.querySelector('.ds-shop-sheet .ds-button-primary').click();
  await eventually(sheet).toContain('note was not installed');
});

test('a misspelt search never shows "No results" before it is corrected, and a tag leads to a search', async () => {
  const bundles = [createTestRow('aquarium', { tags: ['fish'] }), createTestRow('note')];
  start({ catalog: { bundles } }).shop.open({ slug: 'aquarium' });
  await eventually(() => getButtonLabels('.ds-shop-tags')).toEqual(['#fish']);
  root.querySelector('.ds-shop-tags button').click();
  await eventually(() => root.textContent).toContain('1 result for “fish”');

  const seen = [];
  const observer = new MutationObserver(() => seen.push(root.textContent));
  observer.observe(root, { subtree: true, childList: true, characterData: true });
  const field = Object.assign(root.querySelector('input[type=search]'), { value: 'aquarum' });
  field.dispatchEvent(new Event('input'));
  await eventually(() => seen.at(-1)).toContain('1 result for “aquarium”');
  observer.disconnect();
  expect(seen.join()).not.toContain('No results');
});
