import { onAbort } from '../common/abort.ts';
import type { Caller } from '../services/types.ts';

/** A restart waits this long for the other device's user to stop typing, but not for ever. */
const DELAY_MS = 1500;
const MAX_DELAY_MS = 30_000;
/** A frame that has the focus must have been left alone for this long. */
const IDLE_MS = 15_000;
/** Someone who comes back this soon after using a frame has only switched windows. */
const DRAFT_MS = 120_000;
/** What a device has missed arrives within this time after the user comes back to it. */
const CATCH_UP_MS = 5000;

/**
 * Restarts a frame that shows older data than another device has saved, if a user made that change or has just
 * come back to this device. The writes that follow a restart are automatic, so no restart causes another.
 * Call the result for each remote change.
 */
export function restartWhenStale(
  { activity, signal }: Caller,
  listUnread: () => { isEdit: boolean }[],
): (isEdit: boolean) => void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let deadline = Infinity;
  let returnedAt = -Infinity;
  let isAway = !document.hasFocus();

  function restartIfIdle(): void {
    const busyMs =
      activity.hasFocus() && activity.inputAt ? activity.inputAt + IDLE_MS - performance.now() : 0;
    deadline = Infinity;
    if (busyMs > 0) timer = setTimeout(restartIfIdle, busyMs);
    else if (listUnread().length > 0 && !document.hidden) activity.restart();
  }

  const isInUse = (withinMs: number): boolean =>
    activity.inputAt > 0 && performance.now() - activity.inputAt < withinMs;

  /** A frame may hold a draft that it has not saved, and a timer on another device is no reason to lose that. */
  function onReturn(): void {
    isAway = false;
    returnedAt = isInUse(DRAFT_MS) ? -Infinity : performance.now();
    if (listUnread().some(({ isEdit }) => isEdit || !isInUse(DRAFT_MS))) activity.restart();
  }

  function onFocus(): void {
    // The window also gets the focus when the user leaves one of its frames.
    if (isAway) onReturn();
    else if (listUnread().some(({ isEdit }) => isEdit) && !isInUse(IDLE_MS)) activity.restart();
  }

  function onBlur(): void {
    setTimeout(() => {
      isAway = !document.hasFocus();
    });
  }

  addEventListener('focus', onFocus, { signal });
  addEventListener('blur', onBlur, { signal });
  document.addEventListener('visibilitychange', () => !document.hidden && onReturn(), { signal });
  onAbort(signal, () => clearTimeout(timer));

  return (isEdit) => {
    const now = performance.now();
    if (!isEdit && now - returnedAt > CATCH_UP_MS) return;
    deadline = Math.min(deadline, now + (isEdit ? MAX_DELAY_MS : DELAY_MS));
    clearTimeout(timer);
    timer = setTimeout(restartIfIdle, Math.min(DELAY_MS, deadline - now));
  };
}
