// Keeps the desktop's cards and apps in step with the account's widgets and apps.
import { effect, untracked } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import { errorMessage, isCancellation } from '../../common/errors.ts';
import type { DesktopChangeList, WidgetDefinition } from '../../protocol/apps.ts';
import type { Extension } from '../../protocol/extensions.ts';
import createExtensionsService from '../../services/extensions/service.ts';
import {
  findInstalled,
  hideExtension,
  installExtension,
  showExtension,
} from '../../sync/extension-bundles.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import type { AccountProps } from '../account/types.ts';

const OFFER_MS = 30_000;

/** An app whose files are still to come, or whose dev server is stopped, is not a failure. */
const isUnfinished = (error: unknown): boolean => ['not_found', 'missing_entry'].includes(Object(error).code);

export function followBundles({ desktop, client }: AccountProps, signal: AbortSignal): void {
  const { installer, registry, toasts } = desktop;
  const host = { client, installer, registry };
  const store = getExtensionStore(client);
  let queue = Promise.resolve();
  let isTakeDue = true;
  /** The server has forgotten these, so they stay here until they have been applied. */
  const taken: DesktopChangeList['changes'] = [];

  /** Changes run in turn, so that the one that follows a consent finds the bundle installed. */
  function enqueue(work: () => Promise<void>): void {
    queue = queue.then(() => (signal.aborted ? undefined : work())).catch(reportError);
  }

  /** Each saved file is a change, so the same news can come many times. */
  const showOnce: typeof toasts.show = (text, options) => {
    for (const toast of toasts.list.peek()) if (toast.text === text) toasts.dismiss(toast.id);
    toasts.show(text, options);
  };

  function report({ id, name }: Extension, error: unknown): void {
    const action = { label: 'Details', run: () => desktop.openShop({ page: 'extensions', extensionId: id }) };
    const tone = isUnfinished(error) ? undefined : 'error';
    showOnce(`${name} is not on the desktop. ${errorMessage(error)}`, { tone, action });
  }

  function addForUser(extension: Extension): void {
    if (extension.type !== 'widget' && extension.type !== 'app') return;
    enqueue(async () => {
      try {
        const record = await installExtension(host, extension, { mayAsk: true });
        if (record) showExtension(host, record, true);
      } catch (error) {
        if (isCancellation(error)) await store.setEnabled(extension, false);
        else report(extension, error);
      }
    });
  }

  async function apply({ id, wasEnabled }: DesktopChangeList['changes'][number]): Promise<void> {
    const extension = store.extensions.peek()?.find((each) => each.id === id);
    if (!extension?.enabled) return hideExtension(host, id, !extension);
    const wasInstalled = findInstalled(host, id) !== undefined;
    try {
      const record = await installExtension(host, extension, {
        mayAsk: false,
        isUpdate: !wasEnabled && extension.source !== 'agent',
      });
      if (record) return wasEnabled ? showExtension(host, record, false) : undefined;
      const text = `${extension.name} ${wasInstalled ? 'has changed' : 'is ready to install'}.`;
      const action = { label: 'Review', run: () => addForUser(extension) };
      showOnce(text, { duration: OFFER_MS, action });
    } catch (error) {
      if (Object(error).code === 'server_unreachable') throw error;
      if (!isUnfinished(error)) report(extension, error);
    }
  }

  async function takeChanges(): Promise<void> {
    if (!isTakeDue || document.hidden) return;
    isTakeDue = false;
    try {
      // What another device has installed arrives first, or it would be installed and given a card twice.
      await client.sync();
      const { changes } = await client.request<DesktopChangeList>('POST', '/desktop-changes/take');
      taken.push(...changes);
      if (taken.length > 0) await store.reload();
      for (const change of [...taken]) {
        // Without the list, an extension would look deleted.
        if (store.error.peek() || !store.extensions.peek()) break;
        await apply(change);
        taken.shift();
      }
      isTakeDue ||= taken.length > 0;
    } catch {
      isTakeDue = true;
    }
  }

  async function pressButton({ definition }: Extension): Promise<void> {
    const { job, prompt } = (definition as WidgetDefinition).button ?? {};
    if (job) await client.request('POST', `/run/${job}`);
    else store.assistantRequest.value = { text: prompt };
  }

  const stops = [
    store.onEnabled(addForUser),
    store.onEvent((event) => {
      isTakeDue ||= event.type === 'desktop-changes';
      if (isTakeDue) enqueue(takeChanges);
    }),
    effect(() => {
      const extensions = store.extensions.value ?? [];
      untracked(() => registry.getService(createExtensionsService).update(extensions, pressButton));
    }),
  ];
  for (const stop of stops) onAbort(signal, stop);
  document.addEventListener('visibilitychange', () => enqueue(takeChanges), { signal });
  enqueue(takeChanges);
}
