import 'fake-indexeddb/auto';
import { IDBFactory, IDBObjectStore } from 'fake-indexeddb';
import { afterEach, beforeEach, vi } from 'vitest';
import { createWriteFailureReporter } from '../../src/app/write-failures.ts';
import { writeArchive } from '../../src/archive/write.ts';
import { createInstaller } from '../../src/installer/installer.ts';
import { createSuspensions } from '../../src/registry/suspensions.ts';
import { openStore } from '../../src/store/store.ts';

/** `localStorage`, with its items as own keys, and room for `room` letters. */
class FakeStorage {
  #room;
  constructor(room = 5_000_000) {
    this.#room = room;
  }
  getItem(key) {
    return this[key] ?? null;
  }
  setItem(key, text) {
    const used = Object.entries({ ...this, [key]: text }).flat();
    if (used.join('').length > this.#room) throw new DOMException('Full', 'QuotaExceededError');
    this[key] = text;
  }
  removeItem(key) {
    delete this[key];
  }
}

let opened = [];

export async function newProfile(room?) {
  await Promise.all(opened.map((store) => store.close()));
  opened = [];
  vi.stubGlobal('indexedDB', new IDBFactory());
  vi.stubGlobal('localStorage', new FakeStorage(room));
}

beforeEach(() => newProfile());
afterEach(async () => {
  vi.restoreAllMocks();
  vi.useRealTimers();
  await newProfile();
  vi.unstubAllGlobals();
});

/** Opens the library as a new tab would. Its user agrees to everything until `consent` is told otherwise. */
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

export async function bundleFile(slug, manifest = {}, files = {}) {
  const all = {
    'manifest.json': JSON.stringify({ type: 'widget', slug, name: slug, version: '1.0.0', ...manifest }),
    'widget.js': `// ${slug} ${manifest.version ?? '1.0.0'}`,
    ...files,
  };
  const entries = Object.entries(all).map(([path, text]) => [path, new TextEncoder().encode(text)]);
  return new File([await writeArchive(new Map(entries))], `${slug}.wp`);
}

export const valuesOf = async (tab, slug, name = `odd/${slug}`) => {
  const space = await tab.data.open(slug, name);
  space.close();
  return Object.fromEntries(space.values);
};

export const codesOf = (tab) => tab.notices.value.map(({ code }) => code);

/** Makes the database's `step`th put or delete from now on fail, or every one. Returns the undo. */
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
