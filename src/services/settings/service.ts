import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord, type Json } from '../../common/json.ts';
import type { Field, Form } from '../../forms/form.ts';
import { NO_FIELDS } from '../../forms/form.ts';
import { type FormValues, getValue } from '../../forms/values.ts';
import { requireUserActivation } from '../helpers/user-activation.ts';
import type { Caller, Service, ServiceHost, ViewTarget } from '../types.ts';
import { methods, type SettingsContract } from './contract.ts';
import { openSettings, type SettingsStore } from './store.ts';

interface SettingsService extends Service<typeof methods> {
  /** Returns a frame's values, and sends it each change for as long as it runs. */
  watch(caller: Caller): Promise<FormValues>;
  /** Opens a card's values for the settings form. Close the store afterwards. */
  open(target: ViewTarget, form: Form): Promise<SettingsStore>;
}

interface Subscription {
  store: SettingsStore;
  /** Sends the values to the frame, if they differ from what it has. */
  sync(): void;
}

export default function createSettingsService(host: ServiceHost): SettingsService {
  const subscriptions = new WeakMap<Caller, Promise<Subscription>>();

  function hideSecrets(field: Field, value: Json | undefined): void {
    if (Array.isArray(value)) for (const item of value) hideSecrets(field, item);
    else if (isRecord(value))
      for (const child of field.form?.fields ?? []) hideSecrets(child, getValue(value, child.name));
    else if (field.type === 'secret' && typeof value === 'string') host.hideInLog(value);
  }

  async function subscribe(caller: Caller): Promise<Subscription> {
    const form = caller.manifest.settings ?? NO_FIELDS;
    const store = await openSettings(host.data, caller, form);
    const serializeValues = (): string => {
      const values = store.read();
      for (const field of form.fields) hideSecrets(field, values[field.name]);
      return JSON.stringify(values);
    };
    let sent = serializeValues();
    const sync = (): void => {
      const current = serializeValues();
      if (current !== sent && !caller.signal.aborted)
        caller.channel<SettingsContract>('settings').send('changed', JSON.parse(current));
      sent = current;
    };
    // One save writes several records, and the frame should get one update for all of them.
    store.onChange(() => queueMicrotask(sync));
    onAbort(caller.signal, () => setTimeout(store.close));
    return { store, sync };
  }

  function getSubscription(caller: Caller): Promise<Subscription> {
    const subscription = subscriptions.get(caller) ?? subscribe(caller);
    subscriptions.set(caller, subscription);
    return subscription;
  }

  return {
    watch: async (caller) => (await getSubscription(caller)).store.read(),
    open: (target, form) => openSettings(host.data, target, form),
    methods,
    handlers: {
      async set(caller, { values }) {
        if (!isRecord(values)) {
          throw new DeskshopError('invalid_arguments', 'Settings must be an object of values by field name.');
        }
        const { store, sync } = await getSubscription(caller);
        store.write(values);
        sync();
      },
      open(caller) {
        const { settings, views } = caller.manifest;
        if (!settings?.fields.length && !views.some((view) => view.kind === 'settings')) {
          throw new DeskshopError('not_found', 'The manifest declares no "settings" and no settings view.');
        }
        requireUserActivation(host, caller, 'Settings');
        host.settingsView.value = { slug: caller.slug, cardId: caller.cardId };
      },
    },
  };
}
