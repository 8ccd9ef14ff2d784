import 'fake-indexeddb/auto';
import { signal } from '@preact/signals';
import { onTestFinished, vi } from 'vitest';
import { DeskshopError } from '../../src/common/errors.ts';
import { formSchema } from '../../src/forms/schema.ts';
import { createGuestRpc } from '../../src/sandbox/guest/rpc.ts';
import { dispatch, loadService } from '../../src/services/dispatch.ts';
import addServices from '../../src/services/guest.ts';
import { openStore } from '../../src/store/store.ts';

let desktops = 0;

export function manifestOf(slug, { settings, ...fields } = {}) {
  return {
    ...{ type: 'widget', slug, id: `odd/${slug}`, name: slug, label: slug, entry: 'widget.js', tags: [] },
    ...{ permissions: [], views: [], inputs: [], outputs: [], commands: [], exposes: {} },
    ...(settings && { settings: formSchema.parse(settings) }),
    ...fields,
  };
}

export const port = (id, type, more = {}) => ({ id, label: id, type, ...more });

/** Lets every message that is under way arrive. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/** One tab's services on the real store, dispatcher and guest, with function calls in place of frames. */
export async function openTab(manifests, namespace = `services-${++desktops}`) {
  const store = await openStore({ namespace, onWriteFailed() {} });
  const life = new AbortController();
  const services = new Map();
  const host = {
    runnable: signal(manifests.map((manifest) => ({ manifest, grants: [...manifest.permissions] }))),
    layout: { cards: signal([]) },
    prefs: store.prefs,
    data: store.data,
    database: store.database,
    ...{ callers: signal([]), active: signal(), fullscreenView: signal(), settingsView: signal() },
    signal: life.signal,
    toast: vi.fn(),
    ensureRunning: async (slug) =>
      host.callers.value.find((caller) => caller.slug === slug) ?? new Promise(() => {}),
    getService: (create) => services.get(create) ?? services.set(create, create(host)).get(create),
  };
  onTestFinished(async () => {
    life.abort();
    await store.close();
  });

  async function start(slug, { cardId = `odd/${slug}`, view, mounted = Promise.resolve() } = {}) {
    const entry = host.runnable.value.find(({ manifest }) => manifest.slug === slug);
    const frame = new AbortController();
    const errors = [];
    const asked = [];
    const link = createGuestRpc(async (type, ...fields) => {
      if (type === 'error') errors.push(fields[0]);
      if (type === 'reply') asked[fields[0]](fields[1], fields[2]);
      if (type !== 'call') return;
      const [id, method, args] = fields;
      await dispatch(host, caller, method, JSON.parse(args)).then(
        (value) => link.receive(['reply', id, structuredClone(value)]),
        (error) => link.receive(['reply', id, error.message, error.code ?? 'uncoded']),
      );
    });
    const caller = {
      ...{ slug, cardId, view, mounted, manifest: entry.manifest, signal: frame.signal },
      has: (grant) => entry.grants.includes(grant),
      require(grant) {
        if (!caller.has(grant)) throw new DeskshopError('permission_denied', grant);
      },
      send: (event, data) => link.receive(['event', event, structuredClone(data)]),
      ask: (name, data) =>
        new Promise((resolve, reject) => {
          asked.push((text, code) =>
            code ? reject(new DeskshopError(code, text)) : resolve(JSON.parse(text)),
          );
          link.receive(['ask', asked.length - 1, name, data]);
        }),
    };
    const initialState = { settings: await (await loadService(host, 'settings')).getInitialState(caller) };
    const heard = {};
    const ctx = {};
    addServices({
      ...link,
      ctx,
      initialState: initialState,
      listen: (type, listener) => Object.assign(heard, { [type]: listener }),
    });
    if (!host.layout.cards.value.some(({ id }) => id === cardId)) {
      host.layout.cards.value = [...host.layout.cards.value, { id: cardId, widgetId: entry.manifest.id }];
    }
    host.callers.value = [...host.callers.value, caller];
    function stop() {
      frame.abort();
      host.callers.value = host.callers.value.filter((other) => other !== caller);
    }
    return { ...ctx, caller, entry, errors, heard, stop, call: link.call };
  }

  /** Leaves `room` characters of a bundle's quota. */
  async function fill(slug, room = 0) {
    const space = await store.data.open(slug, 'ballast');
    space.write('x', 'x'.repeat(space.freeSpace() - room - 1));
  }

  return { host, start, fill, another: () => openTab(manifests, namespace) };
}
