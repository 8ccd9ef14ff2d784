import 'fake-indexeddb/auto';
import { signal } from '@preact/signals';
import { onTestFinished, vi } from 'vitest';
import { formSchema } from '../../src/forms/schema.ts';
import { createLog } from '../../src/registry/log.ts';
import { createCaller } from '../../src/registry/run/caller.ts';
import { createReceiver } from '../../src/registry/run/receiver.ts';
import { createHostRpc } from '../../src/registry/run/rpc.ts';
import { createServiceHost } from '../../src/registry/service-host.ts';
import { createGuestRpc } from '../../src/sandbox/guest/rpc.ts';
import addServices from '../../src/services/guest.ts';
import { loadInitialState } from '../../src/services/initial-state.ts';
import { openStore } from '../../src/store/store.ts';

let desktops = 0;

export function createManifest(slug, { settings, ...fields } = {}) {
  return {
    type: 'widget',
    slug,
    id: `odd/${slug}`,
    name: slug,
    label: slug,
    entry: 'widget.js',
    tags: [],
    permissions: [],
    views: [],
    inputs: [],
    outputs: [],
    commands: [],
    exposes: {},
    ...(settings && { settings: formSchema.parse(settings) }),
    ...fields,
  };
}

export const port = (id, type, more = {}) => ({ id, label: id, type, ...more });

/** Lets every message that is in flight arrive. */
export const settle = () => new Promise((resolve) => setImmediate(resolve));

/**
 * One tab's services. Every step from `ctx` to a handler is the product's own code, the permission check included.
 * Only the frame's message port is replaced, by function calls.
 */
export async function openTab(manifests, namespace = `services-${++desktops}`, server = undefined) {
  const store = await openStore({ namespace, onWriteFailed() {} });
  const controller = new AbortController();
  const log = createLog();
  const host = createServiceHost({
    store: { ...store, layout: { cards: signal([]), wasRemoved: () => false, getFirstCardId: (id) => id } },
    runnable: signal(manifests.map((manifest) => ({ manifest, grants: [...manifest.permissions] }))),
    hostData: {},
    server,
    signal: controller.signal,
    use: vi.fn(),
    toast: vi.fn(),
    openShop: vi.fn(),
    hideInLog: log.hideSecret,
    run: vi.fn(),
  });
  onTestFinished(async () => {
    controller.abort();
    await store.close();
  });

  async function start(slug, { cardId = `odd/${slug}`, view, mounted = Promise.resolve() } = {}) {
    const record = host.runnable.value.find(({ manifest }) => manifest.slug === slug);
    const frame = new AbortController();
    const errors = [];
    const denied = [];
    const guestRpc = createGuestRpc((message) => receive(message, true));
    const rpc = createHostRpc((message) => guestRpc.receive(structuredClone(message)), frame.signal);
    const caller = createCaller(
      host,
      { manifest: record.manifest, record },
      { slug, cardId, view },
      { signal: frame.signal, activity: { inputAt: 0 }, mounted, channel: rpc.channel },
      (permission) => denied.push(permission),
    );
    const runtime = { host, log: { add: ({ message }) => errors.push(message) } };
    const receive = createReceiver({
      runtime,
      options: {},
      caller,
      rpc,
      space: { onChange() {}, values: new Map([['saved', '1']]) },
    });
    const listeners = {};
    const guest = {
      ...guestRpc,
      manifest: record.manifest,
      ctx: {},
      initialState: await loadInitialState(host, caller),
      listen: (type, listener) => Object.assign(listeners, { [type]: listener }),
    };
    addServices(guest);
    if (!host.layout.cards.value.some(({ id }) => id === cardId)) {
      host.layout.cards.value = [
        ...host.layout.cards.value,
        { id: cardId, widgetId: record.manifest.id, number: Number(cardId.split('#')[1] ?? 1) },
      ];
    }
    host.callers.value = [...host.callers.value, caller];
    function stop() {
      frame.abort();
      host.callers.value = host.callers.value.filter((other) => other !== caller);
    }
    /** Calls `<service>.<method>` directly, as a format's adapter does. */
    const call = (path, args) => guest.channel(path.split('.')[0]).call(path.split('.')[1], args);
    return { ...guest.ctx, guest, caller, record, errors, denied, listeners, stop, call };
  }

  /** Fills a bundle's quota, except for `freeSpace` characters. */
  async function fill(slug, freeSpace = 0) {
    const space = await store.data.open(slug, 'filler');
    space.write('x', 'x'.repeat(space.getFreeSpace() - freeSpace - 1));
  }

  return { host, log, start, fill, another: () => openTab(manifests, namespace) };
}

/** Does what the registry does when the user presses something in a frame. */
export function press(host, caller) {
  host.active.value = caller;
  caller.activity.inputAt = performance.now();
}
