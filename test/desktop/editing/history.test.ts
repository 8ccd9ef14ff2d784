// @vitest-environment happy-dom
import 'fake-indexeddb/auto';
import { signal } from '@preact/signals';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createDesktopContext } from '../../../src/desktop/context.ts';
import { moveCardToPage, removeCard, tidyUp } from '../../../src/desktop/editing/card-edits.ts';
import { handleArrowKey } from '../../../src/desktop/editing/gestures.ts';
import { redo, undo, undoLatest } from '../../../src/desktop/editing/history.ts';
import { deletePage, movePage } from '../../../src/desktop/editing/page-edits.ts';
import { openStore } from '../../../src/store/store.ts';
import { createToastQueue } from '../../../src/ui/toast-queue.ts';
import { createCard, getCorners } from '../cards/fixtures.ts';

const WIDE = { width: 1280, height: 752 };
const NARROW = { width: 390, height: 796 };
const DOWN = { x: 0, y: 1 };
let desktops = 0;

/** Three cards in one column, on the real store. */
async function setUp() {
  const store = await openStore({ namespace: `history-${++desktops}`, onWriteFailed() {} });
  onTestFinished(() => store.close());
  const { layout, prefs } = store;
  const widgets = signal([{ ...createCard('note').widget, id: 'note', label: 'Note' }]);
  const registry = { layout, prefs, widgets, runnable: signal([]) };
  const desktop = createDesktopContext({ registry, toasts: createToastQueue() });
  desktop.board.screen.value = WIDE;
  const ids = [24, 216, 408].map(
    (y) => layout.add('note', { wide: { position: { x: 24, y, fromRight: true } } }).id,
  );
  const getTops = () => ids.map((id) => getCorners(desktop.board.getArrangement().boxes)[id]?.[1]);
  return { desktop, layout, ids, getTops };
}

test('a series of edits is undone and redone step by step', async () => {
  const { desktop, layout, ids, getTops } = await setUp();
  const work = layout.pages.add('Work');
  const read = () => structuredClone([layout.cards.value, layout.pages.list.value]);
  const states = [read()];
  for (const edit of [
    () => handleArrowKey(desktop, ids[0], DOWN, false),
    () => handleArrowKey(desktop, ids[0], DOWN, true),
    () => removeCard(desktop, ids[1]),
    () => tidyUp(desktop),
    () => moveCardToPage(desktop, ids[2], work),
    () => movePage(desktop, work.id, -1),
    () => deletePage(desktop, work.id),
  ]) {
    edit();
    expect(read()).not.toEqual(states.at(-1));
    states.push(read());
  }

  for (const state of states.toReversed().slice(1)) {
    undo(desktop);
    expect(read()).toEqual(state);
  }
  expect(getTops()).toEqual([24, 216, 408]);
  for (const state of states.slice(1)) {
    redo(desktop);
    expect(read()).toEqual(state);
  }
});

test('undoing on a phone leaves the wide layout alone', async () => {
  const { desktop, ids, getTops } = await setUp();
  handleArrowKey(desktop, ids[0], DOWN, false);
  desktop.board.screen.value = NARROW;
  handleArrowKey(desktop, ids[0], DOWN, false);
  expect(getTops()).toEqual([408, 24, 216]);
  undo(desktop);
  undo(desktop);
  desktop.board.screen.value = WIDE;
  expect(getTops()).toEqual([216, 24, 408]);
});

test('removing a card on a phone that was never arranged moves no other', async () => {
  const { desktop, ids, getTops } = await setUp();
  desktop.board.screen.value = NARROW;
  removeCard(desktop, ids[0]);
  expect(getTops()).toEqual([undefined, 216, 408]);
});

test("the shortcut undoes whichever is newer, a toast's offer or an edit, and each only once", async () => {
  const { desktop, ids, getTops } = await setUp();
  const restoreWire = vi.fn();
  removeCard(desktop, ids[0]);
  desktop.toasts.show('Wire removed', { action: { label: 'Undo', isUndo: true, run: restoreWire } });
  undoLatest(desktop);
  expect([restoreWire.mock.calls.length, getTops()[0]]).toEqual([1, undefined]);
  undoLatest(desktop);
  expect([restoreWire.mock.calls.length, getTops()[0]]).toEqual([1, 24]);
  expect(desktop.toasts.list.value).toEqual([]);
});

test('revealing a card shows its page', async () => {
  const { desktop, layout } = await setUp();
  const work = layout.pages.add('Work');
  desktop.revealCard(layout.add('note', { pageId: work.id }).id);
  expect(layout.pages.currentId.value).toBe(work.id);
});
