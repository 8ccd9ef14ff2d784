import { batch, type Signal, signal } from '@preact/signals';
import type { BoardState } from '../cards/board-state.ts';
import type { Grid } from '../cards/grid.ts';
import type { DesktopContext } from '../context.ts';

/** A change to the layout that can be undone. */
interface Change {
  /** Completes "Undo …". */
  label: string;
  /** The page on which the change can be seen. */
  pageId: string;
  /** Set if it affects only one layout. It is then left alone while the other is shown. */
  layout?: Grid['layout'];
  /** Shows a toast with this text and an Undo button. */
  toast?: string;
  /** Makes the change, and returns the functions that revert it. It is called again to redo it. */
  apply(): (() => void)[];
}

interface Step extends Change {
  reverts: (() => void)[];
  /** The newest toast when the change was made, which is its own if it has one. */
  lastToastId: number;
}

type History = Record<'done' | 'undone', Signal<readonly Step[]>>;

const MAX_STEPS = 100;
const histories = new WeakMap<BoardState, History>();

function getHistory(board: BoardState): History {
  const history = histories.get(board) ?? { done: signal([]), undone: signal([]) };
  histories.set(board, history);
  return history;
}

/** Returns the change that would be undone (`done`) or redone (`undone`) next. Reactive. */
export function getNextStep({ board }: DesktopContext, list: keyof History): Step | undefined {
  return getHistory(board)[list].value.findLast(
    ({ layout }) => !layout || layout === board.grid.value?.layout,
  );
}

/** Makes a change, and records it. */
export function perform(desktop: DesktopContext, change: Change): void {
  const { board, toasts } = desktop;
  const { done, undone } = getHistory(board);
  const step = { ...change, reverts: batch(change.apply), lastToastId: 0 };
  if (change.toast) {
    toasts.show(change.toast, { action: { label: 'Undo', isUndo: true, run: () => undo(desktop, step) } });
  }
  step.lastToastId = toasts.list.value.at(-1)?.id ?? 0;
  done.value = [...done.value, step].slice(-MAX_STEPS);
  undone.value = [];
}

export function undo(desktop: DesktopContext, step = getNextStep(desktop, 'done')): void {
  const { board, toasts, registry } = desktop;
  const { done, undone } = getHistory(board);
  if (!step || !done.value.includes(step)) return;
  batch(() => {
    for (const revert of step.reverts.toReversed()) revert();
    registry.layout.pages.show(step.pageId);
    if (step.toast) toasts.dismiss(step.lastToastId);
    done.value = done.value.filter((other) => other !== step);
    undone.value = [...undone.value, step];
    board.announcement.value = `Undone: ${step.label}`;
  });
}

export function redo(desktop: DesktopContext): void {
  const { board, registry } = desktop;
  const { done, undone } = getHistory(board);
  const step = getNextStep(desktop, 'undone');
  if (!step) return;
  batch(() => {
    registry.layout.pages.show(step.pageId);
    step.reverts = step.apply();
    undone.value = undone.value.filter((other) => other !== step);
    done.value = [...done.value, step];
    board.announcement.value = `Redone: ${step.label}`;
  });
}

/** Undoes the last change, or what a newer toast offers to undo, such as the removal of a wire. */
export function undoLatest(desktop: DesktopContext): void {
  const { toasts } = desktop;
  const toast = toasts.list.value.findLast(({ action }) => action?.isUndo);
  if (toast && toast.id > (getNextStep(desktop, 'done')?.lastToastId ?? 0)) {
    toasts.dismiss(toast.id);
    toast.action?.run();
  } else undo(desktop);
}
