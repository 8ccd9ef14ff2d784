import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import createPortsService from '../../src/services/ports/service.ts';
import { readResults } from '../../src/services/search/results.ts';
import createSearchService from '../../src/services/search/service.ts';
import { createManifest, openTab, port, settle } from './rig.ts';

const ORIGIN = 'network:https://api.example.org';

/** Starts a searchable widget, `list`, that answers each query with itself, beside the `others`. */
async function setUp(fields = {}, ...others) {
  const tab = await openTab([createManifest('list', { searchable: true, ...fields }), ...others]);
  const service = tab.host.getService(createSearchService);
  const queries = [];
  async function startList(options?) {
    const frame = await tab.start('list', options);
    frame.search.onQuery((query) => {
      queries.push(query);
      return [{ title: query }];
    });
    return frame;
  }
  async function search(query = 'milk') {
    const answers = [];
    await service.search(query, new AbortController().signal, (answer) => answers.push(answer));
    return answers.map(({ source, results }) => `${source.cardId}: ${results[0].title}`);
  }
  function setGrants(slug, grants) {
    const { runnable } = tab.host;
    runnable.value = runnable.value.map((record) =>
      record.manifest.slug === slug ? { ...record, grants } : record,
    );
  }
  const allow = (allowed = true) => service.setAllowed(service.providers.value[0], allowed);
  return { ...tab, service, queries, startList, search, setGrants, allow, list: await startList() };
}

test('every card answers once, unless it is paused or the widget is switched off', async () => {
  const { host, startList, search, allow } = await setUp();
  for (const options of [{ cardId: 'second' }, { cardId: 'paused' }, { view: 'fullscreen' }])
    await startList(options);
  host.layout.cards.value = host.layout.cards.value.map((card) => ({
    ...card,
    paused: card.id === 'paused',
  }));
  expect(await search(' milk ')).toEqual(['odd/list: milk', 'second: milk']);
  allow(false);
  expect(await search()).toEqual([]);
});

test('a widget that does not declare itself searchable is not asked', async () => {
  const { search, queries } = await setUp({ searchable: undefined });
  expect([await search(), queries]).toEqual([[], []]);
});

test.each([ORIGIN, 'route:/wp/v2/posts', 'page'])(
  '%s keeps the query away until the user allows it',
  async (grant) => {
    const { search, setGrants, allow, queries } = await setUp();
    setGrants('list', [grant]);
    await search('before');
    allow();
    await search('allowed');
    setGrants('list', [grant, 'network:https://other.example.org']);
    await search('after a new origin');
    expect(queries).toEqual(['allowed']);
  },
);

test('a shared card keeps the query away until the user allows it, unless they can only read it', async () => {
  const { host, search, allow, queries } = await setUp();
  host.prefs.set('shared:theirs', { slug: 'list', role: 'read' });
  await search('as a reader');
  host.prefs.set('shared:mine', { slug: 'list', role: 'owner' });
  await search('shared');
  allow();
  await search('allowed');
  host.prefs.set('shared:theirs', { slug: 'list', role: 'edit' });
  await search('after another share');
  expect(queries).toEqual(['as a reader', 'allowed']);
});

test('a frame is not asked while it still has an origin that was revoked', async () => {
  const { list, search, setGrants, startList, queries } = await setUp({ permissions: [ORIGIN] });
  setGrants('list', []);
  await search('old frame');
  list.stop();
  await startList();
  await search('new frame');
  expect(queries).toEqual(['new frame']);
});

test('an origin that is granted while the frame starts keeps the query away', async () => {
  const { list, search, setGrants, startList, queries } = await setUp();
  list.stop();
  let resolve;
  const mounted = new Promise((done) => {
    resolve = done;
  });
  await startList({ mounted });
  const searching = search();
  await settle();
  setGrants('list', [ORIGIN]);
  resolve();
  expect([await searching, queries]).toEqual([[], []]);
});

test.each([
  ['a broadcast', { permissions: ['events'] }, { permissions: ['events', ORIGIN] }, 'blocked'],
  ['a call', { permissions: ['calls'] }, { permissions: [ORIGIN], exposes: { send: '1.0.0' } }, 'blocked'],
  ['a reply', { exposes: { read: '1.0.0' } }, { permissions: ['calls', ORIGIN] }, 'blocked'],
  ['a to-do', { permissions: ['todos-write'] }, { permissions: ['todos', ORIGIN] }, 'blocked'],
  ['a post', { permissions: ['events'] }, { permissions: ['events', 'social-write'] }, 'blocked'],
  ['a reader of posts', { permissions: ['events'] }, { permissions: ['events', 'social-read'] }, 'allowed'],
  ['nothing', { permissions: ['events', 'calls'] }, { permissions: [ORIGIN] }, 'allowed'],
])('with %s between it and a widget that has an origin', async (_, fields, otherFields, access) => {
  const { service } = await setUp(fields, createManifest('online', otherFields));
  expect(service.providers.value[0].access).toBe(access);
});

test('a wire to a widget that can broadcast to one with an origin keeps the query away', async () => {
  const { host, start, search } = await setUp(
    { outputs: [port('out', 'any')] },
    createManifest('middle', { inputs: [port('in', 'any')], permissions: ['events'] }),
    createManifest('online', { permissions: ['events', ORIGIN] }),
  );
  await start('middle');
  expect(await search()).toHaveLength(1);
  const wiring = host.getService(createPortsService);
  const [from, to] = wiring.nodes.value;
  await wiring.connect(
    { node: from, port: from.manifest.outputs[0] },
    { node: to, port: to.manifest.inputs[0] },
  );
  expect(await search()).toEqual([]);
});

test('a card that throws, answers nonsense or never answers does not affect the others', async () => {
  const { start, search } = await setUp();
  const handlers = [() => Promise.reject(new Error('Broken')), () => 'nonsense', () => new Promise(() => {})];
  for (const [index, handler] of handlers.entries())
    (await start('list', { cardId: `${index}` })).search.onQuery(handler);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const searching = search();
  await vi.advanceTimersByTimeAsync(3000);
  expect(await searching).toEqual(['odd/list: milk']);
});

test('a choice reaches only the card that gave the result', async () => {
  const { service, list, startList } = await setUp();
  const chosen = [];
  list.search.onChoose((id) => chosen.push(`first ${id}`));
  (await startList({ cardId: 'second' })).search.onChoose((id) => chosen.push(`second ${id}`));
  service.reportChoice({ slug: 'list', cardId: 'second' }, '7');
  await settle();
  expect(chosen).toEqual(['second 7']);
});

test('results are capped, kept to one line, and dropped if their link is not a web address', () => {
  const reply = [
    null,
    { title: 7 },
    { title: 'Run', url: 'javascript:void 0' },
    { title: 'A\n\u202eB', detail: {} },
  ];
  expect(readResults(reply)).toEqual([{ title: 'A B' }]);
  const long = readResults(Array(99).fill({ title: 'x'.repeat(999) }));
  expect(long.map(({ title }) => title.length)).toEqual(Array(5).fill(200));
});

test('any reply gives results that hold only text', () => {
  const value = fc.oneof(fc.string(), fc.jsonValue());
  const entry = fc.record(
    { title: value, detail: value, id: value, url: value, copy: value },
    { requiredKeys: [] },
  );
  fc.assert(
    fc.property(fc.oneof(fc.jsonValue(), fc.array(entry)), (reply) => {
      const fields = readResults(reply).flatMap(Object.values);
      expect(fields.filter((field) => field !== undefined && typeof field !== 'string')).toEqual([]);
    }),
    { seed: 1 },
  );
});
