import { expect, it, vi } from 'vitest';
import { createDownloader } from '../../../src/installer/catalogs/downloads.ts';
import { createTestRow } from '../../catalog/publisher.ts';
import { createBundleFile, openTab } from '../../store/browser.ts';

const CATALOG = 'https://example.com/registry.json';

/** The first download loads the bundle reader, which can take longer than the default time of a poll. */
const eventually = (read) => expect.poll(read, { timeout: 30_000 });

/** Starts to install an offer for each slug. A download stays pending until `respond` is called for it. */
async function startDownloads(slugs) {
  const tab = await openTab();
  vi.spyOn(tab, 'readBundle');
  const files = new Map();
  for (const slug of slugs) files.set(slug, await (await createBundleFile(slug)).bytes());
  const offers = slugs.map((slug) => ({
    row: createTestRow(slug, { capabilities: [], routes: [] }, files.get(slug)),
    catalog: CATALOG,
    resolve: () => `https://example.com/${slug}`,
  }));

  const pending = new Map();
  const requested = [];
  vi.stubGlobal('fetch', (url, { signal }) => {
    const slug = new URL(url).pathname.slice(1);
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      requested.push(slug);
      pending.set(slug, resolve);
      signal.addEventListener('abort', () => reject(signal.reason));
    });
  });

  const { downloads, installOffers } = createDownloader(tab);
  const errors = {};
  const onError = ({ row }, error) => {
    errors[row.slug] = error;
  };
  const finished = installOffers(offers, { onError });
  return {
    tab,
    downloads,
    requested,
    errors,
    async respond(slug, response = new Response(files.get(slug))) {
      await eventually(() => pending.has(slug)).toBe(true);
      pending.get(slug)(response);
    },
    async getInstalledSlugs() {
      await finished;
      return tab.installed.value.map(({ manifest }) => manifest.slug);
    },
  };
}

it('runs at most four downloads at once, and installs them all with one consent', async () => {
  const slugs = ['a', 'b', 'c', 'd', 'e', 'f'];
  const { tab, downloads, requested, respond, getInstalledSlugs } = await startDownloads(slugs);
  expect([...downloads.value.keys()]).toEqual(slugs);
  await eventually(() => requested.toSorted()).toEqual(['a', 'b', 'c', 'd']);
  await respond('b');
  await eventually(() => requested.toSorted()).toEqual(['a', 'b', 'c', 'd', 'e']);

  for (const slug of ['a', 'c', 'd', 'e', 'f']) await respond(slug);
  expect(await getInstalledSlugs()).toEqual(slugs);
  expect(tab.consent).toHaveBeenCalledOnce();
  expect(downloads.value.size).toBe(0);
});

it('reports a failed download, and still installs the others, including those that were queued', async () => {
  const { downloads, errors, respond, getInstalledSlugs } = await startDownloads(['a', 'b', 'c', 'd', 'e']);
  await respond('a', new Response('', { status: 404 }));
  for (const slug of ['b', 'c', 'd', 'e']) await respond(slug);
  expect(await getInstalledSlugs()).toEqual(['b', 'c', 'd', 'e']);
  expect(errors).toEqual({ a: expect.objectContaining({ code: 'download_failed' }) });
  expect(downloads.value.size).toBe(0);
});

it('does not install a download that is cancelled while it is running or queued', async () => {
  const { downloads, requested, errors, respond, getInstalledSlugs } = await startDownloads([
    'a',
    'b',
    'c',
    'd',
    'e',
  ]);
  await eventually(() => requested).toHaveLength(4);
  downloads.value.get('e').cancel();
  downloads.value.get('a').cancel();
  for (const slug of ['b', 'c', 'd']) await respond(slug);
  expect(await getInstalledSlugs()).toEqual(['b', 'c', 'd']);
  expect(requested).not.toContain('e');
  expect(errors).toMatchObject({ a: { name: 'AbortError' }, e: { name: 'AbortError' } });
});

it('does not install a finished download that is cancelled while another is still running', async () => {
  const { tab, downloads, errors, respond, getInstalledSlugs } = await startDownloads(['a', 'b']);
  await respond('a');
  await eventually(() => tab.readBundle).toHaveResolved();
  downloads.value.get('a').cancel();
  await respond('b');
  expect(await getInstalledSlugs()).toEqual(['b']);
  expect(errors).toEqual({});
});
