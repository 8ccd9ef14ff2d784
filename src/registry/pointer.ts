import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { Pointer } from './types.ts';

export interface PointerRelay {
  /** Frames report the pointer only while this is true. */
  isTracking: ReadonlySignal<boolean>;
  watch(listener: (pointer: Pointer) => void): () => void;
  emit(pointer: Pointer): void;
}

export function createPointerRelay(): PointerRelay {
  const listeners = signal<readonly ((pointer: Pointer) => void)[]>([]);
  return {
    isTracking: computed(() => listeners.value.length > 0),
    watch(listener) {
      const controller = new AbortController();
      const relay = ({ x, y, buttons }: PointerEvent): void => listener({ x, y, pressed: buttons > 0 });
      for (const type of ['pointermove', 'pointerdown', 'pointerup'] as const) {
        addEventListener(type, relay, { capture: true, passive: true, signal: controller.signal });
      }
      listeners.value = [...listeners.peek(), listener];
      return () => {
        controller.abort();
        listeners.value = listeners.peek().filter((other) => other !== listener);
      };
    },
    emit(pointer) {
      for (const listener of listeners.peek()) listener(pointer);
    },
  };
}
