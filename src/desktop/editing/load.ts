import { type DragHandlers, trackDrag } from '../../ui/drag.ts';
import { failedLoadCount } from '../../ui/lazy.tsx';

type Editing = typeof import('./editing.ts');

let loading: Promise<Editing> | undefined;

function load(): Promise<Editing> {
  loading ??= import('./editing.ts');
  return loading;
}

export function preloadEditing(): void {
  load().catch(() => undefined);
}

/** Calls `run` once the code that edits the layout has loaded. Calls run in the order that they were made. */
export function withEditing(run: (editing: Editing) => void): void {
  load().then(run, (error: unknown) => {
    failedLoadCount.value++;
    reportError(error);
  });
}

/** Follows a drag from its first event, and replays it to handlers whose code may still be loading. */
export function trackEditingDrag(
  press: PointerEvent,
  start: (editing: Editing) => DragHandlers | undefined,
): void {
  let handlers: DragHandlers | undefined;
  trackDrag(press, {
    move: (...step) =>
      withEditing((editing) => {
        handlers ??= start(editing);
        handlers?.move(...step);
      }),
    end: (committed) => withEditing(() => handlers?.end(committed)),
  });
}
