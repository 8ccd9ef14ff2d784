import * as z from 'zod/mini';
import type { Json } from '../bundle/bundle.ts';
import { DeskshopError } from '../bundle/errors.ts';
import type { Field, Form } from '../bundle/form.ts';
import { valueIn } from '../bundle/form-values.ts';
import { isRecord } from '../bundle/loosen.ts';
import { nothing, payload } from './arguments.ts';
import { requireAttention } from './attention.ts';
import { onAbort } from './on-abort.ts';
import { type Caller, type Host, method, type Service } from './service.ts';
import { openSettings, type SettingsStore } from './settings-store.ts';

interface SettingsService extends Service {
  /** Hides every secret that a frame was given, in text that is bound for the diagnostics. */
  redact(text: string): string;
}

interface Subscription {
  store: SettingsStore;
  /** Sends the values to the frame, if they differ from what it has. */
  sync(): void;
}

const NO_FIELDS: Form = { fields: [], requirements: [] };
/** Hiding anything shorter would garble ordinary words. */
const SHORTEST_SECRET = 4;

export default function createSettings(host: Host): SettingsService {
  const subscriptions = new WeakMap<Caller, Promise<Subscription>>();
  const secrets = new Set<string>();

  function remember(field: Field, value: Json | undefined): void {
    if (Array.isArray(value)) for (const item of value) remember(field, item);
    else if (isRecord(value)) for (const f of field.form?.fields ?? []) remember(f, valueIn(value, f.name));
    else if (field.type === 'secret' && typeof value === 'string' && value.length >= SHORTEST_SECRET) {
      secrets.add(value).add(JSON.stringify(value).slice(1, -1));
      secrets.add(new URLSearchParams({ _: value }).toString().slice(2));
      if (!/\p{Surrogate}/u.test(value)) secrets.add(encodeURIComponent(value));
    }
  }

  async function subscribe(caller: Caller): Promise<Subscription> {
    const form = caller.manifest.settings ?? NO_FIELDS;
    const store = await openSettings(host.data, caller, form);
    const snapshot = (): string => {
      const values = store.read();
      for (const field of form.fields) remember(field, values[field.name]);
      return JSON.stringify(values);
    };
    let sent = snapshot();
    const sync = (): void => {
      const current = snapshot();
      if (current !== sent && !caller.signal.aborted) caller.send('settings', JSON.parse(current));
      sent = current;
    };
    // One save writes several records, and the frame should hear of them together.
    store.onChange(() => queueMicrotask(sync));
    onAbort(caller.signal, () => setTimeout(store.close));
    return { store, sync };
  }

  function subscriptionOf(caller: Caller): Promise<Subscription> {
    const subscription = subscriptions.get(caller) ?? subscribe(caller);
    subscriptions.set(caller, subscription);
    return subscription;
  }

  return {
    greet: async (caller) => (await subscriptionOf(caller)).store.read(),
    redact: (text) =>
      [...secrets]
        .sort((a, b) => b.length - a.length)
        .reduce((hidden, secret) => hidden.replaceAll(secret, '[secret]'), text),
    methods: {
      set: method({
        args: z.object({ values: payload }),
        async run(caller, { values }) {
          if (!isRecord(values)) {
            throw new DeskshopError(
              'invalid_arguments',
              'Settings must be an object of values by field name.',
            );
          }
          const { store, sync } = await subscriptionOf(caller);
          store.write(values);
          sync();
        },
      }),
      open: method({
        args: nothing,
        run(caller) {
          const { settings, views } = caller.manifest;
          if (!settings?.fields.length && !views.some((view) => view.kind === 'settings')) {
            throw new DeskshopError('not_found', 'The manifest declares no "settings" and no settings view.');
          }
          requireAttention(host, caller, 'Settings');
          host.settingsOf.value = { slug: caller.slug, copy: caller.copy };
        },
      }),
    },
  };
}
