import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { afterAll, afterEach, beforeAll, expect, test, vi } from 'vitest';
import { buildOffline } from '../../scripts/build/offline.ts';
import { selectPluginCatalog } from '../../scripts/build/plugin-catalog.ts';
import { zipWithCatalog } from '../../scripts/build/wordpress.ts';
import { fetchCatalog } from '../../src/catalog/fetch-catalog.ts';
import { createFolderHandler, startServer } from '../../src/cli/server.ts';
import { deskshop, readIndex } from '../cli/deskshop.ts';
import { inTree, removeScratch, scratch, write } from '../cli/sources.ts';

const MIB = 2 ** 20;
const REVOKED = [{ slug: 'filler-0', version: '*', reason: 'It is empty.' }];

/** Returns bytes that do not compress. */
const createNoise = (size, seed = '') => createHash('shake256', { outputLength: size }).update(seed).digest();
const createCode = (size) => new Map([['deskshop/assets/page.js', createNoise(size)]]);

function createSource(slug, size) {
  return { ...inTree(slug), [`widgets/${slug}/noise.png`]: createNoise(size, slug) };
}

let site;
let dir;
let key;
let publicKey;

beforeAll(async () => {
  const keyFile = join(scratch(), 'secret.key');
  publicKey = (await deskshop('keygen', '-o', keyFile)).out.trim();
  key = readFileSync(keyFile, 'utf8');
  const sources = scratch({
    ...Object.assign({}, ...Array.from({ length: 80 }, (_, n) => createSource(`filler-${n}`, 40_000))),
    ...createSource('starter', 200_000),
    ...createSource('huge-starter', 2 * MIB),
    ...createSource('weather', 200_000),
    'starter-pack.json': { widgets: ['huge-starter', 'starter'] },
    'revoked.json': REVOKED,
  });
  site = scratch({ 'index.html': '<title>Desktop</title>' });
  dir = join(site, 'catalog/v1');
  expect(await deskshop('catalog', 'build', sources, '--out', dir, '--key', keyFile)).toMatchObject({
    code: 0,
  });
});

afterEach(() => vi.unstubAllEnvs());
afterAll(removeScratch);

/** Builds the plugin around code of this size, and returns the folder of its unpacked catalog. */
async function buildPlugin(codeBytes) {
  vi.stubEnv('DESKSHOP_SIGNING_KEY', key);
  const archive = await zipWithCatalog(createCode(codeBytes), dir);
  expect(archive.length).toBeLessThanOrEqual(2 * MIB);
  const root = scratch();
  for (const file of Object.values((await JSZip.loadAsync(archive)).files)) {
    write(root, { [file.name]: await file.async('uint8array') });
  }
  return join(root, 'deskshop/catalog/v1');
}

test('the plugin holds a signed selection, with the starter pack and the bundles that sites have', async () => {
  const selection = await buildPlugin(MIB);
  expect(await deskshop('catalog', 'verify', selection, '--public-key', publicKey)).toMatchObject({
    code: 0,
  });
  const registry = readIndex(selection);
  expect(registry).toMatchObject({
    name: 'Unnamed catalog (selection)',
    starter_pack: { widgets: ['starter'] },
    revoked: REVOKED,
  });
  const slugs = registry.bundles.map(({ slug }) => slug);
  expect(slugs).toEqual(expect.arrayContaining(['starter', 'weather']));
  expect(slugs.length).toBeGreaterThan(12);
});

test('a Shop that has pinned the whole catalog accepts the selection', async () => {
  let served = dir;
  const server = await startServer({ '/': (...request) => createFolderHandler(served)(...request) }, 0);
  const last = await fetchCatalog(`${server.url}registry.json`);
  served = await buildPlugin(MIB);
  const next = await fetchCatalog(`${server.url}registry.json`, { publicKey, last });
  await server.close();
  expect(next.catalog.problems).toEqual([]);
  expect(next.catalog.bundles.length).toBeLessThan(last.catalog.bundles.length);
});

test('the catalog makes room for code, and only code can be too large', async () => {
  expect(readIndex(await buildPlugin(2 * MIB - 10_000)).bundles).toEqual([]);
  await expect(buildPlugin(2 * MIB)).rejects.toThrow('Reduce its code');
});

test('a signed catalog never goes into the plugin unsigned', async () => {
  vi.stubEnv('DESKSHOP_SIGNING_KEY', '');
  await expect(zipWithCatalog(createCode(1), dir)).rejects.toThrow('Set DESKSHOP_SIGNING_KEY');
});

test('a catalog that fits is whole, and card images go before bundles do', async () => {
  const card = `<svg xmlns="http://www.w3.org/2000/svg"><desc>${'x'.repeat(50_000)}</desc></svg>`;
  const sources = { ...inTree('todo'), ...inTree('weather'), 'widgets/todo/card.svg': card };
  const out = scratch();
  await deskshop('catalog', 'build', scratch(sources), '--out', out);
  const select = (maxBytes) => JSON.parse(selectPluginCatalog(out, maxBytes).files.get('registry.json'));
  expect(select(MIB)).toEqual(readIndex(out));
  expect(readIndex(out).bundles[0].card_url).not.toBe('');
  expect(select(40_000).bundles).toMatchObject([{ slug: 'todo', card_url: '' }, { slug: 'weather' }]);
});

test('the plugin holds no bundle that needs a server, and no set that has one', async () => {
  const sets = [{ name: 'Family', widgets: ['todo', 'chat'] }];
  const sources = {
    ...inTree('todo'),
    ...inTree('chat', { permissions: ['social-read'] }),
    'sets.json': sets,
  };
  const out = scratch();
  await deskshop('catalog', 'build', scratch(sources), '--out', out);
  const { files, omitted } = selectPluginCatalog(out, MIB);
  expect(JSON.parse(files.get('registry.json'))).toMatchObject({ bundles: [{ slug: 'todo' }], sets: [] });
  expect(omitted).toBe(0);
});

test('the service worker stores no file of the catalog', async () => {
  await buildOffline(site);
  const worker = readFileSync(join(site, 'service-worker.js'), 'utf8');
  expect(worker).toContain('index.html');
  expect(worker).not.toMatch(/filler|registry\.json/);
});
