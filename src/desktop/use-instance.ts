import { type Signal, useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Instance } from '../registry/types.ts';

export interface InstanceOptions {
  /** Called once a run, with a new container. */
  start(container: HTMLElement): Instance;
  /** Is given the instance for as long as there is one. */
  instance?: Signal<Instance | undefined>;
  /** Ends the run. Clearing it starts another. */
  stopped?: boolean;
  /** Called while `stopped` is set, once the teardown is over and the box can leave the document. */
  onStopped?(): void;
  containerClass?: string;
}

/** Runs an instance in a container inside `box`. A run starts only after the one before it is torn down. */
export function useInstance(
  box: RefObject<HTMLElement | null>,
  options: InstanceOptions,
): Signal<Instance | undefined> {
  const own = useSignal<Instance>();
  const { instance = own, stopped, onStopped } = options;
  const latest = useRef(options);
  latest.current = options;
  const tornDown = useRef<Promise<unknown>>(Promise.resolve());

  useLayoutEffect(() => {
    if (stopped) return;
    const container = document.createElement('div');
    container.className = `ds-container ${options.containerClass ?? ''}`;
    box.current?.prepend(container);
    let cancelled = false;
    let run: Instance | undefined;
    void tornDown.current.then(() => {
      if (cancelled) return;
      run = latest.current.start(container);
      instance.value = run;
    });
    return () => {
      cancelled = true;
      if (!run) return container.remove();
      if (instance.peek() === run) instance.value = undefined;
      container.classList.add('ds-container-stopping');
      if (!latest.current.stopped) outliveBox(container);
      tornDown.current = run
        .stop()
        .catch((error: unknown) => reportError(error))
        .then(() => container.remove());
    };
  }, [stopped]);

  useLayoutEffect(() => {
    if (stopped && onStopped) void tornDown.current.then(() => latest.current.onStopped?.());
  }, [stopped, onStopped]);

  return instance;
}

/** The box is about to leave the document. Where a frame can move without reloading, it gets to save first. */
function outliveBox(container: HTMLElement): void {
  const root: (Element & { moveBefore?(node: Node, before: null): void }) | null =
    container.closest('.ds-root');
  if (root?.isConnected) root.moveBefore?.(container, null);
}
