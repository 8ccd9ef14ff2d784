import { COOKIES_KEY } from '../../protocol/data-keys.ts';
import { createCookieJar } from './cookies.ts';
import type { Guest } from './guest.ts';
import { getPageUrl } from './location.ts';
import { LOCAL_STORAGE_PREFIX, type Mirror, setText } from './storage.ts';

/** Emulates the storage that an opaque origin lacks. `localStorage` and cookies are kept with the widget's data. */
export function provideWebStorage({ mirror, local: events, post, initData, webRoot }: Guest): void {
  const texts = new Map<string, string>();
  const local = createWebStorage(mirror);
  const session = createWebStorage({
    texts,
    read: (key) => texts.get(key),
    write(key, text) {
      setText(texts, key, text);
      // A page can navigate with no warning, so the host gets each change.
      if (!isSaveQueued) queueMicrotask(saveState);
      isSaveQueued = true;
      return true;
    },
  });
  let isSaveQueued = false;
  function saveState(): void {
    isSaveQueued = false;
    post({
      type: 'navigationState',
      url: getPageUrl(webRoot),
      sessionJson: JSON.stringify(Object.entries(session)),
    });
  }
  for (const [key, value] of JSON.parse(initData.navigation.sessionJson))
    texts.set(LOCAL_STORAGE_PREFIX + key, JSON.stringify(value));
  Object.defineProperties(window, { localStorage: { value: local }, sessionStorage: { value: session } });
  Object.defineProperty(document, 'cookie', createCookieJar(mirror));
  events.on('localStorageChanged', (prefixedKey) => {
    const key = prefixedKey.slice(LOCAL_STORAGE_PREFIX.length);
    if (prefixedKey === COOKIES_KEY) return;
    const event = new StorageEvent('storage', { key, storageArea: local });
    // The value counts as read only if a listener looks at it.
    dispatchEvent(Object.defineProperty(event, 'newValue', { get: () => local.getItem(key) }));
  });
  events.on('leaving', saveState);
  // The native class accepts only a native storage area.
  window.StorageEvent = class extends StorageEvent {
    constructor(type: string, { storageArea = null, ...init }: StorageEventInit = {}) {
      super(type, init);
      Object.defineProperty(this, 'storageArea', { value: storageArea });
    }
  };
}

function createWebStorage({ texts, read, write }: Pick<Mirror, 'texts' | 'read' | 'write'>): Storage {
  const keys = (): string[] =>
    [...texts.keys()]
      .filter((key) => key.startsWith(LOCAL_STORAGE_PREFIX) && key !== COOKIES_KEY)
      .map((key) => key.slice(LOCAL_STORAGE_PREFIX.length));
  const storage = {
    get length(): number {
      return keys().length;
    },
    key: (index: number): string | null => keys()[index] ?? null,
    getItem: (key: string): string | null => JSON.parse(read(LOCAL_STORAGE_PREFIX + key) ?? 'null'),
    setItem(key: string, value: unknown): void {
      if (!write(LOCAL_STORAGE_PREFIX + key, JSON.stringify(String(value)))) {
        throw new DOMException("The widget's storage is full.", 'QuotaExceededError');
      }
    },
    removeItem: (key: string): void => void write(LOCAL_STORAGE_PREFIX + key, null),
    clear: (): void => keys().forEach(storage.removeItem),
  };
  const readItem = (key: string | symbol): string | undefined => storage.getItem(String(key)) ?? undefined;
  return new Proxy(Object.setPrototypeOf(storage, Storage.prototype) as Storage, {
    get: (target, key) => Reflect.get(target, key) ?? readItem(key),
    set(_, key, value) {
      storage.setItem(String(key), value);
      return true;
    },
    deleteProperty(_, key) {
      storage.removeItem(String(key));
      return true;
    },
    has: (target, key) => key in target || readItem(key) !== undefined,
    ownKeys: keys,
    getOwnPropertyDescriptor: (_, key) =>
      readItem(key) === undefined
        ? undefined
        : { value: readItem(key), enumerable: true, configurable: true },
  });
}
