import type { GuestRpc } from './rpc.ts';
import { LOCAL, type Mirror } from './storage.ts';

/** Gives the frame the storage that its opaque origin lacks. `localStorage` is kept with the widget's data. */
export function provideWebStorage(rpc: GuestRpc, mirror: Mirror): void {
  const texts = new Map<string, string>();
  const local = webStorage(mirror);
  const session = webStorage({
    texts,
    write: (key, text) => Boolean(text === null ? texts.delete(key) : texts.set(key, text)),
  });
  Object.defineProperties(window, { localStorage: { value: local }, sessionStorage: { value: session } });
  // As in a browser that refuses cookies. Left alone, reading it would throw.
  Object.defineProperty(document, 'cookie', { get: () => '', set() {} });
  rpc.local.on('localStorageChanged', (stored) => {
    const key = stored.slice(LOCAL.length);
    dispatchEvent(new StorageEvent('storage', { key, newValue: local.getItem(key) }));
  });
}

function webStorage({ texts, write }: Omit<Mirror, 'sentAt'>): Storage {
  const keys = (): string[] =>
    [...texts.keys()].filter((key) => key.startsWith(LOCAL)).map((key) => key.slice(LOCAL.length));
  const storage = {
    get length(): number {
      return keys().length;
    },
    key: (index: number): string | null => keys()[index] ?? null,
    getItem: (key: string): string | null => JSON.parse(texts.get(LOCAL + key) ?? 'null'),
    setItem(key: string, value: unknown): void {
      if (!write(LOCAL + key, JSON.stringify(String(value)))) {
        throw new DOMException('Its storage is full.', 'QuotaExceededError');
      }
    },
    removeItem: (key: string): void => void write(LOCAL + key, null),
    clear: (): void => keys().forEach(storage.removeItem),
  };
  const item = (key: string | symbol): string | undefined => storage.getItem(String(key)) ?? undefined;
  return new Proxy(storage, {
    get: (target, key) => Reflect.get(target, key) ?? item(key),
    set: (_, key, value) => storage.setItem(String(key), value) ?? true,
    deleteProperty: (_, key) => storage.removeItem(String(key)) ?? true,
    has: (target, key) => key in target || item(key) !== undefined,
    ownKeys: keys,
    getOwnPropertyDescriptor: (_, key) =>
      item(key) === undefined ? undefined : { value: item(key), enumerable: true, configurable: true },
  });
}
