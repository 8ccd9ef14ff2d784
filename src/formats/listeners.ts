import type { Unsubscribe } from '../sdk/context.ts';

interface Listeners<Args extends unknown[]> {
  add(name: string, listener: (...args: Args) => unknown): Unsubscribe;
  /** Gives `false` if nobody listens under that name. */
  emit(name: string, ...args: Args): boolean;
}

/** A bundle's callbacks by name. One that throws is reported, and the others still run. */
export function createListeners<Args extends unknown[]>(report: (error: unknown) => void): Listeners<Args> {
  const all = new Set<{ name: string; listener: (...args: Args) => unknown }>();
  return {
    add(name, listener) {
      const entry = { name, listener };
      all.add(entry);
      return () => void all.delete(entry);
    },
    emit(name, ...args) {
      const named = [...all].filter((entry) => entry.name === name);
      for (const { listener } of named) {
        try {
          listener(...args);
        } catch (error) {
          report(error);
        }
      }
      return named.length > 0;
    },
  };
}
