/** `localStorage` that never throws. */
interface Local {
  get(key: string): string | undefined;
  /** `undefined` removes the key. Gives `false` if storage is full or barred. */
  set(key: string, text: string | undefined): boolean;
  keys(prefix: string): string[];
}

export const local: Local = {
  get: (key) => attempt(() => localStorage.getItem(key)) ?? undefined,
  set: (key, text) =>
    attempt(() => {
      if (text === undefined) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
      return true;
    }) ?? false,
  keys: (prefix) => attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(prefix))) ?? [],
};

/** Gives `undefined` in place of a throw. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
