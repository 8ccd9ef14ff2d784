// @vitest-environment happy-dom
import { beforeEach, expect, test, vi } from 'vitest';
import { provideOddGlobals } from '../../../src/formats/odd/globals.ts';

const host = { toast: vi.fn(), report: vi.fn(), registerWidget: vi.fn() };
beforeEach(() => Object.assign(window, { __odd: undefined, wp: undefined }));

test('the store merges patches, and notifies only the listeners whose path changed', () => {
  const { store } = provideOddGlobals(host).__odd;
  const [onUser, onRuntime] = [vi.fn(), vi.fn()];
  store.subscribe('user.a', onUser);
  store.subscribe('runtime', onRuntime);
  store.set({ user: { a: 1 } });
  store.set('user.b', [2]);
  expect(store.get('user')).toEqual({ a: 1, b: [2] });
  expect([onUser.mock.calls, onRuntime.mock.calls]).toEqual([[[1]], []]);
});

test('odd.error reaches the log', () => {
  const err = new Error('kaput');
  provideOddGlobals(host).__odd.events.emit('odd.error', { source: 'widget.x', err });
  expect(host.report).toHaveBeenCalledWith(err, 'widget.x');
});

test('sprintf and plurals', () => {
  const { sprintf, _n } = provideOddGlobals(host).wp.i18n;
  expect(sprintf('%2$s %1$02d %3$.1f%%', 7, 'day', 0.25)).toBe('day 07 0.3%');
  expect(sprintf(_n('%d cup', '%d cups', 2), 2)).toBe('2 cups');
});

test("WordPress's own globals are kept", () => {
  const i18n = {};
  window.wp = { i18n };
  expect(provideOddGlobals(host).wp.i18n).toBe(i18n);
});
