// @vitest-environment happy-dom
import { beforeEach, expect, test, vi } from 'vitest';
import { spacePrefix } from '../../src/protocol/data-keys.ts';
import { watchSpace } from '../../src/services/helpers/watch-space.ts';
import { openEditMarkers } from '../../src/store/edit-markers.ts';
import { createSpaceWatcher } from '../../src/sync/frames.ts';
import { openTab } from '../store/browser.ts';

const KEY = `${spacePrefix('note', 'card')}text`;

beforeEach(() => {
  vi.stubGlobal('reportError', vi.fn());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance', 'Date'] });
});

/** Starts a frame that has read `text`. */
async function startFrame(text, { isListening = false, hasFocus = false } = {}) {
  const store = await openTab();
  const markers = openEditMarkers(store.name);
  const space = await store.data.open('note', 'card');
  space.write('text', JSON.stringify(text));
  const activity = { startedAt: performance.now(), inputAt: 0, hasFocus: () => hasFocus, restart: vi.fn() };
  const host = {
    server: { account: { createSpaceWatcher: (watched) => createSpaceWatcher({ store, markers }, watched) } },
  };
  const caller = { slug: 'note', activity, signal: store.signal };
  const watcher = watchSpace(host, { caller, name: 'card', space, isListening: () => isListening });
  const frame = {
    store,
    markers,
    restart: activity.restart,
    stored: () => JSON.parse(space.values.get('text')),
    read: () => watcher.onRead('text', space.values.get('text')),
    write(value) {
      vi.advanceTimersByTime(1);
      space.write('text', watcher.merge('text', JSON.stringify(value)));
    },
    type(value) {
      vi.advanceTimersByTime(1);
      activity.inputAt = performance.now();
      frame.write(value);
    },
    receive: (value, isEdit = true) =>
      store.data.publishRemote([[[KEY, store.writer.nextTimestamp(), JSON.stringify(value)], isEdit]]),
  };
  return frame;
}

test("each key press is merged with another device's change, until the frame has read that", async () => {
  const frame = await startFrame('a');
  frame.receive('a\nremote');
  for (const text of ['a\nl', 'a\nlo', 'a\nlocal']) frame.type(text);
  expect(frame.stored()).toBe('a\nremote\nlocal');
  frame.read();
  frame.type('a\nlocal');
  expect(frame.stored()).toBe('a\nlocal');
});

test('saving the old value again undoes nothing, unless the frame is told of changes', async () => {
  for (const isListening of [false, true]) {
    const frame = await startFrame('old', { isListening });
    frame.receive('new');
    frame.write('old');
    expect(frame.stored()).toBe(isListening ? 'old' : 'new');
  }
});

test.each([
  ['type', 'at 12', { text: '"at 11"', notify: true }],
  ['write', 'at 11', { text: '"at 12"', notify: false }],
])(
  "in a conflict with another device's edit, a %s leaves %s, and the rest goes to the history",
  async (how, kept, loser) => {
    const frame = await startFrame('at 10');
    frame.receive('at 11');
    frame[how]('at 12');
    expect(frame.stored()).toBe(kept);
    await vi.waitFor(async () =>
      expect((await frame.store.database.get(`synced/${KEY}`)).losers).toMatchObject([loser]),
    );
  },
);

test('a write is automatic unless input came before it, however long before', async () => {
  const frame = await startFrame(0);
  frame.write(1);
  expect(frame.markers.isAutomatic(KEY)).toBe(true);
  frame.type(2);
  frame.write(3);
  expect(frame.markers.isAutomatic(KEY)).toBe(false);
  frame.markers.clear(Date.now());
  expect(frame.markers.isAutomatic(KEY)).toBe(true);
});

test("a frame restarts once after another device's user stops typing, and not for automatic writes", async () => {
  const frame = await startFrame('');
  frame.receive('tick', false);
  vi.advanceTimersByTime(60_000);
  for (const text of ['a', 'ab', 'abc']) {
    frame.receive(text);
    vi.advanceTimersByTime(1000);
  }
  expect(frame.restart).not.toHaveBeenCalled();
  vi.advanceTimersByTime(60_000);
  expect(frame.restart).toHaveBeenCalledOnce();
});

test('a frame that is in use restarts only after the user has left it alone', async () => {
  const frame = await startFrame('', { hasFocus: true });
  frame.type('a');
  frame.receive('b');
  vi.advanceTimersByTime(14_000);
  expect(frame.restart).not.toHaveBeenCalled();
  vi.advanceTimersByTime(2000);
  expect(frame.restart).toHaveBeenCalledOnce();
});

test('coming back to the device restarts a frame that is behind, unless it listens', async () => {
  const frames = [await startFrame(''), await startFrame('', { isListening: true })];
  for (const frame of frames) frame.receive('tick', false);
  document.dispatchEvent(new Event('visibilitychange'));
  expect(frames.map(({ restart }) => restart.mock.calls.length)).toEqual([1, 0]);
});
