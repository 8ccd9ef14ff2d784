import { afterEach, expect, test, vi } from 'vitest';
import createCommands from '../../src/services/commands/service.ts';
import createFullscreen from '../../src/services/fullscreen/service.ts';
import { recordDismissal } from '../../src/services/helpers/dismissals.ts';
import { createManifest, openTab, press, settle } from './rig.ts';

afterEach(() => vi.useRealTimers());

async function setUp() {
  const notes = createManifest('notes', {
    views: [{ name: 'fullscreen', kind: 'fullscreen', title: 'Notes' }],
  });
  const { host, start } = await openTab([notes, createManifest('other')]);
  const card = await start('notes');
  async function open() {
    host.fullscreenView.value = { slug: 'notes', cardId: 'odd/notes', view: 'fullscreen' };
    return start('notes', { view: 'fullscreen' });
  }
  return { host, start, card, open, notes, service: host.getService(createFullscreen) };
}

test('it opens after a press or from a command, and only if it is declared', async () => {
  const { host, start, card, notes } = await setUp();
  await expect(card.call('fullscreen.open', {})).rejects.toMatchObject({ code: 'permission_denied' });
  await expect((await start('other')).call('fullscreen.open', {})).rejects.toMatchObject({
    code: 'not_found',
  });
  card.onCommand('show', () => card.call('fullscreen.open', {}));
  await host.getService(createCommands).run(notes, { id: 'show' }, {});
  expect(host.fullscreenView.value).toEqual({ slug: 'notes', cardId: 'odd/notes', view: 'fullscreen' });
});

test('being active is no press, and a press does not count for ever', async () => {
  vi.useFakeTimers({ toFake: ['performance'] });
  vi.advanceTimersByTime(1000);
  const { host, card } = await setUp();
  const open = () => card.call('fullscreen.open', {}).catch(({ code }) => code);
  host.active.value = card.caller;
  expect(await open()).toBe('permission_denied');
  press(host, card.caller);
  vi.advanceTimersByTime(30_000);
  expect(await open()).toBe('permission_denied');
});

test("it does not replace another bundle's view, which may hold unsaved work", async () => {
  const { host, card } = await setUp();
  press(host, card.caller);
  host.fullscreenView.value = { slug: 'other', cardId: 'odd/other', view: 'fullscreen' };
  await expect(card.call('fullscreen.open', {})).rejects.toMatchObject({ code: 'not_available' });
});

test('a view that keeps reopening immediately is blocked for a while', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { host, card } = await setUp();
  press(host, card.caller);
  const opened = [];
  for (const pause of [0, 0, 0, 0, 0, 5000, 20_000]) {
    vi.advanceTimersByTime(pause);
    await card.call('fullscreen.open', {}).catch(() => {});
    opened.push(!!host.fullscreenView.value);
    if (host.fullscreenView.value) recordDismissal(host, 'notes');
    host.fullscreenView.value = undefined;
  }
  expect(opened).toEqual([true, true, true, true, false, false, true]);
});

test('only the open view sets the title, and only its bundle closes it', async () => {
  const { host, start, card, open, service } = await setUp();
  const view = await open();
  await view.call('fullscreen.setTitle', { title: 'x'.repeat(99) });
  await card.call('fullscreen.setTitle', { title: 'From the card' });
  await (await start('other')).call('fullscreen.close', {});
  expect(service.title.value).toBe('x'.repeat(60));
  view.fullscreen.close();
  await settle();
  expect([host.fullscreenView.value, service.title.value]).toEqual([undefined, undefined]);
});

test.each([
  ['no handler', undefined, true],
  ['no answer', () => {}, true],
  ['a throw', () => JSON.parse('{'), true],
  ['false', () => false, false],
  ['a question', async () => 'Discard the draft?', 'Discard the draft?'],
])('going back with %s', async (_, handler, outcome) => {
  const { open, service } = await setUp();
  const view = await open();
  if (handler) view.fullscreen.onBack(handler);
  expect(await service.askToLeave()).toBe(outcome);
});

test.each([
  ['Ctrl+S', { key: 's', ctrlKey: true }, true],
  ['Ctrl+S', { key: 's', metaKey: true }, true],
  ['Cmd+Enter', { key: 'Enter', ctrlKey: true }, true],
  ['Ctrl+S', { key: 's' }, false],
  ['Ctrl+S', { key: 'S', ctrlKey: true, shiftKey: true }, false],
  ['Ctrl+Shift+S', { key: 'S', ctrlKey: true, shiftKey: true }, true],
  ['Alt+N', { key: 'Dead', code: 'KeyN', altKey: true }, true],
  ['Ctrl++', { key: '+', ctrlKey: true, shiftKey: true }, true],
  ['Space', { key: ' ', code: 'Space' }, true],
  ['Escape', { key: 'Escape' }, true],
])('the shortcut %s, given %j, runs: %s', async (keys, press, runs) => {
  const { card } = await setUp();
  const [handler, preventDefault] = [vi.fn(), vi.fn()];
  const event = {
    code: '',
    ctrlKey: false,
    metaKey: false,
    altKey: false,
    shiftKey: false,
    preventDefault,
    ...press,
  };
  const stop = card.fullscreen.shortcut(keys, handler);
  card.listeners.keydown(event);
  stop();
  card.listeners.keydown(event);
  expect([handler.mock.calls.length, preventDefault.mock.calls.length]).toEqual([+runs, +runs]);
});

test('a bar view hides itself until it says otherwise, or is removed', async () => {
  const { start, service } = await setUp();
  const bar = await start('notes', { view: 'bar' });
  await bar.call('fullscreen.showInBar', { shown: false });
  expect(service.hiddenInBar.value).toEqual([bar.caller]);
  bar.stop();
  expect(service.hiddenInBar.value).toEqual([]);
});
