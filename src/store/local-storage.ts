import { tryOrUndefined } from '../common/errors.ts';

/** `localStorage` that never throws. */
interface Local {
  get(key: string): string | undefined;
  /** `undefined` removes the key. Gives `false` if storage is full or barred. */
  set(key: string, text: string | undefined): boolean;
  keys(prefix: string): string[];
}

export const safeLocalStorage: Local = {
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
