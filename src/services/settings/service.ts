import * as z from 'zod/mini';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { isRecord } from '../../common/json.ts';
import type { Field, Form } from '../../forms/form.ts';
import { getValue } from '../../forms/values.ts';
import { noArguments, payload } from '../helpers/arguments.ts';
import { requireUserActivation } from '../helpers/user-activation.ts';
import { type Caller, method, type Service, type ServiceHost } from '../types.ts';
import { openSettings, type SettingsStore } from './store.ts';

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

export default function createSettings(host: ServiceHost): SettingsService {
  const subscriptions = new WeakMap<Caller, Promise<Subscription>>();
  const secrets = new Set<string>();

  function remember(field: Field, value: Json | undefined): void {
    if (Array.isArray(value)) for (const item of value) remember(field, item);
    else if (isRecord(value)) for (const f of field.form?.fields ?? []) remember(f, getValue(value, f.name));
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
    getInitialState: async (caller) => (await subscriptionOf(caller)).store.read(),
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
        args: noArguments,
        run(caller) {
          const { settings, views } = caller.manifest;
          if (!settings?.fields.length && !views.some((view) => view.kind === 'settings')) {
            throw new DeskshopError('not_found', 'The manifest declares no "settings" and no settings view.');
          }
          requireUserActivation(host, caller, 'Settings');
          host.settingsView.value = { slug: caller.slug, cardId: caller.cardId };
        },
      }),
    },
  };
}
