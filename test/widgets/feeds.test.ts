// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/feeds/widget.ts';
import { mergeValues } from '../../src/sync/merge/value.ts';
import { createData, DAY_MS, MINUTE_MS, START_MS, start, startPlain } from './host.ts';

const A = 'https://a.example/feed.xml';
const B = 'https://b.example/feed.xml';
const SITE = 'https://a.example/';

const drawn = () => vi.advanceTimersByTimeAsync(200);
const item = (title, hoursAgo, id = title) =>
  `<item><title>${title}</title><guid>${id}</guid><link>/${id}</link>
  <pubDate>${new Date(START_MS - hoursAgo * 60 * MINUTE_MS).toUTCString()}</pubDate></item>`;
const rss = (title, ...items) => `<rss><channel><title>${title}</title>${items.join('')}</channel></rss>`;
const page = (...hrefs) =>
  `<html>${hrefs.map((href) => `<link rel="alternate" type="application/rss+xml" href="${href}">`).join('')}`;
const failure = (code, message = 'It failed.') => Object.assign(new TypeError(message), { code });
const createReplies = () => ({
  [A]: rss('Alpha', item('A1', 1), item('A2', 3)),
  [B]: rss('Beta', item('B1', 2)),
});

/** A reply is a body, an error to throw, or `{body, url, status, headers}`. The test may change `replies` later. */
async function open(replies, { addresses = Object.keys(replies), data = createData(), view = 'card' } = {}) {
  const fetch = vi.fn(async (requested) => {
    const reply = replies[requested] ?? { status: 404 };
    if (reply instanceof Error) throw reply;
    const { body, url = requested, ...init } = typeof reply === 'string' ? { body: reply } : reply;
    return Object.defineProperty(new Response(body, init), 'url', { value: url });
  });
  let values = { feeds: addresses.map((address) => ({ address, name: null })) };
  let notify;
  const settings = {
    get: () => values,
    open: vi.fn(),
    onChange(listener) {
      notify = listener;
    },
    async set(changed) {
      values = changed;
      notify();
    },
  };
  const widget = start('feeds', data, { fetch, settings, view });
  await drawn();
  return Object.assign(widget, {
    data,
    takeRequests: () => fetch.mock.calls.splice(0).map(([url]) => url),
    getTitles: () => widget.getTexts('.articles a'),
    getUnread: () => widget.getTexts('.articles input:not(:checked) + div a'),
    isShown: (selector) => !widget.find(selector).closest('[hidden]'),
    async refresh() {
      widget.fire('refresh');
      await drawn();
    },
  });
}

describe('states', () => {
  it('starts empty, with a button for the settings', async () => {
    const feeds = await open({});
    feeds.click('Add a feed');
    expect(feeds.ctx.settings.open).toHaveBeenCalled();
    expect([feeds.isShown('.face'), feeds.data.values.size]).toEqual([false, 0]);
    expect(startPlain('feeds').getText('.empty p')).toContain('no settings form');
  });

  it('is loading until the first items arrive, and lists all feeds by date', async () => {
    const feeds = await open(createReplies(), { addresses: [] });
    void feeds.ctx.settings.set({ feeds: [{ address: A }, { address: B, name: 'Mine' }, { address: A }] });
    expect(feeds.getText('[role=status]')).toBe('Loading…');
    await drawn();
    expect(feeds.getTitles()).toEqual(['A1', 'B1', 'A2']);
    expect(feeds.getTexts('.details bdi')).toEqual(['Alpha', 'Mine', 'Alpha']);
    expect([feeds.isShown('.note'), feeds.getEmitted('unread')]).toEqual([false, [0, 3]]);
    expect(feeds.fire('search', 'b1')).toEqual([
      { title: 'B1', detail: 'Mine', url: 'https://b.example/B1' },
    ]);
  });

  it('shows an error in full, and retries', async () => {
    const replies = { [A]: { status: 500 } };
    const feeds = await open(replies);
    expect(feeds.getText('.problems p')).toBe('a.example answered with an error (500).');
    feeds.set('visible', true);
    expect(feeds.takeRequests()).toEqual([A]);
    Object.assign(replies, createReplies());
    feeds.click('Retry');
    await drawn();
    expect([feeds.getTitles(), feeds.isShown('.problems')]).toEqual([['A1', 'A2'], false]);
  });

  it('shows the other feeds when one fails', async () => {
    const feeds = await open({ ...createReplies(), [B]: '' });
    expect([feeds.getTitles(), feeds.isShown('.scroller')]).toEqual([['A1', 'A2'], true]);
    feeds.click('1 feed not updated');
    expect(feeds.getText('.problems li')).toBe('b.example/feed.xmlb.example sent an empty reply.');
  });

  it('shows the last items offline, as of the last fetch, and not an older stale reply', async () => {
    const first = await open(createReplies());
    vi.advanceTimersByTime(30 * MINUTE_MS);
    await first.refresh();
    first.stop();
    vi.advanceTimersByTime(30 * MINUTE_MS);
    const headers = { 'Deskshop-Stale': 'It is down.', 'Deskshop-Fetched-At': String(START_MS) };
    const replies = { [A]: failure('server_unreachable'), [B]: { body: rss('Old'), headers } };
    const feeds = await open(replies, { data: first.data });
    expect([feeds.getTitles(), feeds.getText('.stale')]).toEqual([['A1', 'B1', 'A2'], 'As of 10:30 AM']);
    feeds.click('.stale');
    expect(feeds.getTexts('.problems p')).toEqual([
      'It failed. As of 10:30 AM',
      'It is down. As of 10:30 AM',
    ]);
  });

  it('shows items when storage is full, and says so', async () => {
    const feeds = await open(createReplies(), { data: { ...createData(), full: true } });
    feeds.click('Read: A1');
    feeds.click('.stale');
    expect(feeds.getUnread()).toEqual(['A1', 'B1', 'A2']);
    expect(feeds.getText('.problems p')).toContain('Storage is full');
    expect(feeds.ctx.toast).toHaveBeenCalledOnce();
  });

  it('filters by feed in the reader, which fetches nothing that the card just has', async () => {
    const card = await open(createReplies());
    const reader = await open(createReplies(), { data: card.data, view: 'fullscreen' });
    expect(reader.takeRequests()).toEqual([]);
    reader.press('All feeds3', 'ArrowDown');
    expect(reader.getTitles()).toEqual(['A1', 'A2']);
    reader.click('Mark all as read');
    await drawn();
    expect(card.getUnread()).toEqual(['B1']);
  });
});

describe('finding a feed', () => {
  const { [A]: FEED } = createReplies();

  it.each([
    ['a link, skipping comments', { [SITE]: page('/comments/feed', 'x'), [`${SITE}x`]: FEED }, ['', 'x']],
    [
      'the usual paths',
      { [SITE]: page('/gone'), [`${SITE}feed`]: '<html>', [`${SITE}rss`]: FEED },
      ['', 'gone', 'feed', 'rss'],
    ],
    ['a home page without CORS', { [SITE]: failure('cors_blocked'), [`${SITE}feed`]: FEED }, ['', 'feed']],
    [
      'the granted origin, when it redirects',
      { [SITE]: { body: page('/x'), url: 'https://www.a.example/' }, [`${SITE}x`]: FEED },
      ['', 'x'],
    ],
  ])('uses %s, and remembers it', async (_, replies, paths) => {
    const feeds = await open(replies, { addresses: [SITE] });
    expect(feeds.getTitles()).toEqual(['A1', 'A2']);
    expect(feeds.takeRequests()).toEqual(paths.map((path) => SITE + path));
    await feeds.refresh();
    expect(feeds.takeRequests()).toEqual([SITE + paths.at(-1)]);
  });

  it('looks again when the feed moves, and keeps the marks', async () => {
    const replies = { [SITE]: page(A), [A]: FEED };
    const feeds = await open(replies, { addresses: [SITE] });
    feeds.click('Read: A1');
    Object.assign(replies, { [SITE]: page(B), [A]: undefined, [B]: FEED });
    await feeds.refresh();
    expect([feeds.getUnread(), feeds.isShown('.stale')]).toEqual([['A2'], false]);
  });

  it('lists a feed once if both its address and its site’s are given', async () => {
    expect((await open({ [SITE]: page(A), [A]: FEED })).getTitles()).toEqual(['A1', 'A2']);
  });

  it.each([
    [{ [SITE]: page() }, 'No feed was found at https://a.example/.'],
    [{ [SITE]: page(B, A), [B]: failure('permission_denied', 'Not allowed.'), [A]: FEED }, 'Not allowed.'],
    [{ [`${SITE}typo`]: undefined, [A]: FEED }, 'nothing at this address (404)'],
  ])('does not settle for another feed (%#)', async (replies, message) => {
    const feeds = await open(replies, { addresses: Object.keys(replies).slice(0, 1) });
    expect(feeds.getText('.problems p')).toContain(message);
  });
});

describe('read marks', () => {
  it('marks one, filters, marks all and undoes that', async () => {
    const feeds = await open(createReplies());
    feeds.click('Read: B1');
    feeds.click('Unread only');
    feeds.click('Read: A1');
    expect([feeds.getTitles(), feeds.getText('.count')]).toEqual([['A1', 'A2'], '1 unread']);
    feeds.click('Mark all as read');
    expect(feeds.getText('.note')).toBe('Nothing unread');
    feeds.click('Undo');
    expect(feeds.getTitles()).toEqual(['A2']);
  });

  const bare = (fields) => `<item>${fields}</item>`;
  it.each([
    ['is edited and reordered', [item('One', 1)], [item('New', 0), item('Edited', 5, 'One')]],
    [
      'has no id',
      [bare('<title>One</title><link>/1</link>')],
      [item('New', 0), bare('<title>Edited</title><link>/1</link>')],
    ],
    ['changes its ids', [item('One', 1)], [item('New', 0), item('One', 1).replace('<guid>', '<guid>v2')]],
    ['gives all items one id', [item('One', 1, 'x')], [item('New', 0, 'x'), item('One', 1, 'x')]],
  ])('survive a feed that %s', async (_, before, after) => {
    const replies = { [A]: rss('', ...before) };
    const feeds = await open(replies);
    feeds.click('Read: One');
    replies[A] = rss('', ...after);
    await feeds.refresh();
    await feeds.refresh();
    expect([feeds.getUnread(), feeds.getTitles().length]).toEqual([['New'], 2]);
  });

  it('merge between two devices with no conflict', async () => {
    const first = await open(createReplies());
    first.click('Read: B1');
    const base = first.data.values;
    const edit = async (...titles) => {
      const device = await open(createReplies(), { data: { ...createData(), values: new Map(base) } });
      await device.refresh();
      for (const title of titles) device.click(`Read: ${title}`);
      return device.data.values;
    };
    const [local, remote] = [await edit('A1', 'B1'), await edit('A2')];
    const data = createData();
    for (const key of new Set([...local.keys(), ...remote.keys()])) {
      const versions = { base: base.get(key), local: local.get(key), remote: remote.get(key) };
      const { text, hasConflict } = mergeValues(key, versions, 'local');
      expect(hasConflict).toBe(false);
      data.values.set(key, text);
    }
    expect((await open(createReplies(), { data })).getUnread()).toEqual(['B1']);
  });

  it('stay bounded, and go a month after their feed', async () => {
    const replies = { [A]: '' };
    const feeds = await open(replies);
    for (const round of [0, 1, 2, 3]) {
      replies[A] = rss(
        '',
        item('Pinned', 1),
        ...Array.from({ length: 49 }, (_, n) => item(`${round}-${n}`, 2)),
      );
      await feeds.refresh();
      feeds.click('Mark all as read');
    }
    const key = [...feeds.data.values.keys()].find((name) => name.startsWith('read:'));
    expect([Object.keys(feeds.ctx.storage.get(key).items).length, feeds.getUnread()]).toEqual([150, []]);

    await feeds.ctx.settings.set({ feeds: [] });
    await drawn();
    expect([...feeds.data.values.keys()].sort()).toEqual(['checks', key]);
    vi.advanceTimersByTime(31 * DAY_MS);
    await feeds.refresh();
    expect([...feeds.data.values.keys()]).toEqual(['checks']);
  });
});

describe('storage', () => {
  it('keeps undated and future items where they first were, and rewrites no unchanged feed', async () => {
    const replies = {
      [A]: rss('', '<item><title>Undated</title></item>', item('Future', -999)),
      [B]: rss(''),
    };
    const feeds = await open(replies);
    vi.advanceTimersByTime(DAY_MS);
    replies[B] = rss('', item('Later', -1));
    const set = vi.spyOn(feeds.ctx.storage, 'set');
    await feeds.refresh();
    expect(feeds.getTitles()).toEqual(['Later', 'Undated', 'Future']);
    expect(set.mock.calls.map(([key, { url }]) => url ?? key)).toEqual([B, 'checks']);
  });

  it('holds 200 full feeds in under 3 MiB, and draws one page of them', async () => {
    const items = Array.from({ length: 25 }, (_, n) =>
      item(`Item ${n}`, n).replace('<guid>', `<description>${'語'.repeat(600)}</description><guid>`),
    );
    const body = rss('', ...items);
    const feeds = await open(Object.fromEntries(Array.from({ length: 200 }, (_, n) => [`${A}?${n}`, body])));
    feeds.click('Show more');
    expect(feeds.getTitles()).toHaveLength(60);
    feeds.click('Mark all as read');
    expect(Math.max(...feeds.getEmitted('unread'))).toBeGreaterThanOrEqual(200 * 20);
    expect(Buffer.byteLength([...feeds.data.values].join())).toBeLessThan(3 * 2 ** 20);
  });

  it('opens what it saved in format 1, and rewrites none of it', async () => {
    const { settings, storage } = JSON.parse(readFileSync('test/store/samples/widget-feeds-1.json', 'utf8'));
    const data = { ...createData(), values: new Map(Object.entries(storage)) };
    const addresses = settings.feeds.map(({ address }) => address);
    const feeds = await open({}, { addresses, data });
    expect(feeds.getTitles()).toEqual(['A note with no date', 'Second post']);
    expect(Object.fromEntries(data.values)).toEqual(storage);
  });

  it('leaves the values of a newer version as they are', async () => {
    const first = await open(createReplies());
    first.click('Mark all as read');
    const newer = new Map([...first.data.values.keys()].map((key) => [key, '{"version":9}']));
    const feeds = await open(createReplies(), { data: { ...createData(), values: new Map(newer) } });
    feeds.click('Mark all as read');
    expect(feeds.data.values).toEqual(newer);
  });
});
