import { type ReadonlySignal, signal } from '@preact/signals';
import type { Notice } from '../common/errors.ts';
import { DAMAGED_CODE, type Warn } from './versions.ts';

/** The storage problems that the user should know of, one for each code. */
interface Notices {
  list: ReadonlySignal<readonly Notice[]>;
  /** Without a message, it withdraws the notice. */
  set(code: string, message?: string): void;
  warn: Warn;
}

export function createNotices(): Notices {
  const list = signal<readonly Notice[]>([]);
  const damageMessages = new Set<string>();
  function set(code: string, message?: string): void {
    if (list.peek().find((notice) => notice.code === code)?.message === message) return;
    const others = list.peek().filter((notice) => notice.code !== code);
    list.value = message ? [...others, { code, message }] : others;
  }
  return {
    list,
    set,
    // The notices of damage share one code, so their messages are joined instead of replacing each other.
    warn: ({ code, message }) =>
      set(code, code === DAMAGED_CODE ? [...damageMessages.add(message)].join(' ') : message),
  };
}
