import { tryOrUndefined } from '../common/errors.ts';

/** `localStorage` that never throws. */
interface SafeLocalStorage {
  get(key: string): string | undefined;
  /** `undefined` removes the key. Returns `false` if storage is full or blocked. */
  set(key: string, text: string | undefined): boolean;
  keys(prefix: string): string[];
}

export const safeLocalStorage: SafeLocalStorage = {
  get: (key) => tryOrUndefined(() => localStorage.getItem(key)) ?? undefined,
  set: (key, text) =>
    tryOrUndefined(() => {
      if (text === undefined) localStorage.removeItem(key);
      else localStorage.setItem(key, text);
      return true;
    }) ?? false,
  keys: (prefix) =>
    tryOrUndefined(() => Object.keys(localStorage).filter((key) => key.startsWith(prefix))) ?? [],
};
