import { type Signal, useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Instance } from '../registry/types.ts';

export interface InstanceOptions {
  /** Called once per run, with a new container. */
  start(container: HTMLElement): Instance;
  /** A signal that is set to the instance while one is running. */
  instance?: Signal<Instance | undefined>;
  /** Setting this ends the run, and clearing it starts another. */
  stopped?: boolean;
  /** Called while `stopped` is set, once the teardown has finished and the parent element can be removed. */
  onStopped?(): void;
  containerClass?: string;
}

/**
 * Runs an instance in a new container inside `parent`. A run starts only after the previous one is torn down.
 */
export function useInstance(
  parent: RefObject<HTMLElement | null>,
  options: InstanceOptions,
): Signal<Instance | undefined> {
  const ownInstance = useSignal<Instance>();
  const { instance = ownInstance, stopped, onStopped } = options;
  const latest = useRef(options);
  latest.current = options;
  const teardown = useRef<Promise<unknown>>(Promise.resolve());

  useLayoutEffect(() => {
    if (stopped) return;
    const container = document.createElement('div');
    container.className = `ds-container ${options.containerClass ?? ''}`;
    parent.current?.prepend(container);
    let cancelled = false;
    let run: Instance | undefined;
    void teardown.current.then(() => {
      if (cancelled) return;
      run = latest.current.start(container);
      instance.value = run;
    });
    return () => {
      cancelled = true;
      if (!run) return container.remove();
      if (instance.peek() === run) instance.value = undefined;
      container.classList.add('ds-container-stopping');
      if (!latest.current.stopped) moveToRoot(container);
      teardown.current = run
        .stop()
        .catch((error: unknown) => reportError(error))
        .then(() => container.remove());
    };
  }, [stopped]);

  useLayoutEffect(() => {
    if (stopped && onStopped) void teardown.current.then(() => latest.current.onStopped?.());
  }, [stopped, onStopped]);

  return instance;
}

/**
 * Moves a container out of a parent that is being removed, so that its frame can finish saving. Only browsers
 * with `moveBefore` can move a frame without reloading it.
 */
function moveToRoot(container: HTMLElement): void {
  const root: (Element & { moveBefore?(node: Node, before: null): void }) | null =
    container.closest('.ds-root');
  if (root?.isConnected) root.moveBefore?.(container, null);
}
