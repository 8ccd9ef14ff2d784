import { expect, onTestFinished, test, vi } from 'vitest';
import { createWidgetSession } from '../../../src/formats/stickernest/guest-api.ts';

function start(state) {
  const texts = new Map(Object.entries(state).map(([key, value]) => [key, JSON.stringify(value)]));
  const listeners = new Map();
  const storage = {
    keys: () => [...texts.keys()],
    get: vi.fn((key) => JSON.parse(texts.get(key) ?? 'null')),
    set: (key, value) => Boolean(texts.set(key, JSON.stringify(value))),
    onChange: (listener) => listeners.set('change', listener),
  };
  const guest = {
    ctx: { storage },
    listen: (type, listener) => listeners.set(type, listener),
    mirror: { texts },
    manifest: { extra: { original: {} } },
  };
  return { storage, fire: (type) => listeners.get(type)(), api: createWidgetSession(guest, {}).api };
}

test('a write that nobody listens to reads nothing, so that it is merged with what another device has saved', () => {
  const { storage, api } = start({ count: 1, photos: ['large'] });
  api.setState({ count: 2 });
  expect(storage.get.mock.calls).toEqual([]);
  expect(api.getState()).toEqual({ count: 2, photos: ['large'] });
});

test('a listener receives each change once, with the whole state', () => {
  const { api } = start({ count: 0 });
  const received = [];
  api.onStateChange((state) => received.push(state));
  for (const patch of [{ count: 0 }, { note: null }, { note: null }, { count: 1 }]) api.setState(patch);
  expect(received).toEqual([
    { count: 0, note: null },
    { count: 1, note: null },
  ]);
});

test('a change from elsewhere waits until the widget has saved what the user just did, or for 6 s', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const { api, fire } = start({ items: [] });
  const listener = vi.fn();
  api.onStateChange(listener);
  for (const type of ['click', 'change']) fire(type);
  vi.advanceTimersByTime(5000);
  expect(listener).toHaveBeenCalledTimes(0);
  api.setState({ items: [] });
  expect(listener).toHaveBeenCalledTimes(1);
  for (const type of ['change', 'keydown', 'change']) fire(type);
  expect(listener).toHaveBeenCalledTimes(2);
  vi.advanceTimersByTime(6000);
  expect(listener).toHaveBeenCalledTimes(3);
});
