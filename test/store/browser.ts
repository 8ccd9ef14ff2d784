import 'fake-indexeddb/auto';
import { IDBFactory, IDBObjectStore } from 'fake-indexeddb';
import { afterEach, beforeEach, vi } from 'vitest';
import { createWriteFailureReporter } from '../../src/app/write-failures.ts';
import { writeArchive } from '../../src/archive/write.ts';
import { createInstaller } from '../../src/installer/installer.ts';
import { createSuspensions } from '../../src/registry/suspensions.ts';
import { openStore } from '../../src/store/store.ts';

/** Emulates `localStorage`, with its items as own keys. It holds up to `capacity` characters. */
class FakeStorage {
  #capacity;
  constructor(capacity = 5_000_000) {
    this.#capacity = capacity;
  }
  getItem(key) {
    return this[key] ?? null;
  }
  setItem(key, text) {
    const used = Object.entries({ ...this, [key]: text }).flat();
    if (used.join('').length > this.#capacity) throw new DOMException('Full', 'QuotaExceededError');
    this[key] = text;
  }
  removeItem(key) {
    delete this[key];
  }
}

let opened = [];

export async function newProfile(capacity?) {
  await Promise.all(opened.map((store) => store.close()));
  opened = [];
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('localStorage', new FakeStorage(capacity));
}

beforeEach(() => newProfile());
afterEach(async () => {
  vi.restoreAllMocks();
  vi.useRealTimers();
  await newProfile();
  vi.unstubAllGlobals();
});

/** Opens the store and the installer as a new tab would. `consent` is a mock that agrees by default. */
export async function openTab(options = {}) {
  let confirmed = false;
  const prompts = { consent: vi.fn(async () => true), toast: vi.fn(), offerLink: vi.fn() };
  const codeConsent = {
    get: () => confirmed,
    set() {
      confirmed = true;
    },
  };
  const store = await openStore({ ...options, onWriteFailed: createWriteFailureReporter(prompts) });
  const { whileStopped } = createSuspensions();
  const installer = createInstaller(store, { prompts, codeConsent, whileStopped, ...options });
  opened.push(store);
  return { ...store, ...installer, ...prompts };
}

export async function createBundleFile(slug, manifest = {}, files = {}) {
  const all = {
    'manifest.json': JSON.stringify({ type: 'widget', slug, name: slug, version: '1.0.0', ...manifest }),
    'widget.js': `// ${slug} ${manifest.version ?? '1.0.0'}`,
    ...files,
  };
  const records = Object.entries(all).map(([path, text]) => [path, new TextEncoder().encode(text)]);
  return new File([await writeArchive(new Map(records))], `${slug}.wp`);
}

export const readValues = async (tab, slug, name = `odd/${slug}`) => {
  const space = await tab.data.open(slug, name);
  space.close();
  return Object.fromEntries(space.values);
};

export const getNoticeCodes = (tab) => tab.notices.value.map(({ code }) => code);

/**
 * Makes the database's `step`th put or delete from now on fail, or all of them. Returns the function that
 * ends this.
 */
export function breakWrites(step?, how: 'throw' | 'abort' = 'throw') {
  let count = 0;
  const spies = ['put', 'delete'].map((name) => {
    const real = IDBObjectStore.prototype[name];
    return vi.spyOn(IDBObjectStore.prototype, name).mockImplementation(function (...args) {
      if (step !== undefined && count++ !== step) return real.apply(this, args);
      if (how === 'throw') throw new DOMException('Full', 'QuotaExceededError');
      const request = real.apply(this, args);
      request.onsuccess = () => this.transaction._abort('QuotaExceededError');
      return request;
    });
  });
  return () => {
    for (const spy of spies) spy.mockRestore();
  };
}

/** Delays all messages between tabs. Returns the function that delivers them, in the order that they were sent. */
export function delayMessages() {
  const spy = vi.spyOn(BroadcastChannel.prototype, 'postMessage').mockImplementation(() => {});
  return () => {
    const messages = spy.mock.calls.map(([message], index) => [spy.mock.contexts[index], message]);
    spy.mockRestore();
    for (const [channel, message] of messages) channel.postMessage(message);
  };
}

/** Lists the database's records, apart from those that every store has and the marks of deletions. */
export const listContent = async (tab) =>
  (await tab.database.list('')).filter(([key]) => !/^(store$|clock$|deleted\/)/.test(key));
