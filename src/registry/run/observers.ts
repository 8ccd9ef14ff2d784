import { computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';

/** Calls `listener` with each new value, but not the present one, until `gone`. */
export function onChange<T>(
  source: ReadonlySignal<T>,
  listener: (value: T) => void,
  stop: AbortSignal,
): void {
  let first = true;
  const dispose = effect(() => {
    const { value } = source;
    if (!first) untracked(() => listener(value));
    first = false;
  });
  stop.addEventListener('abort', dispose);
}

/** Whether any of `container` can be seen. */
export function observeVisibility(
  container: HTMLElement,
  onScreen: boolean,
  isCovered: () => boolean,
  stop: AbortSignal,
): ReadonlySignal<boolean> {
  const visible = signal(onScreen && !document.hidden);
  const update = (): void => {
    visible.value = onScreen && !document.hidden;
  };
  const observer = new IntersectionObserver((records) => {
    onScreen = records.at(-1)?.isIntersecting ?? onScreen;
    update();
  });
  observer.observe(container);
  document.addEventListener('visibilitychange', update, { signal: stop });
  stop.addEventListener('abort', () => observer.disconnect());
  return computed(() => visible.value && !isCovered());
}

/** Refreshes every so many seconds while visible, and on coming into view if one was missed. */
export function refreshEvery(
  seconds: number,
  visible: ReadonlySignal<boolean>,
  refresh: () => void,
  stop: AbortSignal,
): void {
  const due = signal(Date.now() + seconds * 1000);
  const dispose = effect(() => {
    if (!visible.value) return undefined;
    const timer = setTimeout(
      () => {
        due.value = Date.now() + seconds * 1000;
        refresh();
      },
      Math.min(due.value - Date.now(), 2 ** 31 - 1),
    );
    return () => clearTimeout(timer);
  });
  stop.addEventListener('abort', dispose);
}
