import type { Unsubscribe } from '../sdk/context.ts';

interface Listeners<Args extends unknown[]> {
  add(name: string, listener: (...args: Args) => unknown): Unsubscribe;
  /** Returns `false` if the name has no listener. */
  emit(name: string, ...args: Args): boolean;
}

/** A bundle's callbacks by name. One that throws is reported, and the others still run. */
export function createListeners<Args extends unknown[]>(report: (error: unknown) => void): Listeners<Args> {
  const all = new Set<{ name: string; listener: (...args: Args) => unknown }>();
  return {
    add(name, listener) {
      const registration = { name, listener };
      all.add(registration);
      return () => void all.delete(registration);
    },
    emit(name, ...args) {
      const matching = [...all].filter((registration) => registration.name === name);
      for (const { listener } of matching) {
        try {
          listener(...args);
        } catch (error) {
          report(error);
        }
      }
      return matching.length > 0;
    },
  };
}
