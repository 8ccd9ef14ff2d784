import { effect, untracked } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { Registry } from '../../registry/types.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import type { ServerClient } from '../../sync/types.ts';

/** Keeps the enabled theme in a preference of this device, from which the next start paints at once. */
export function followTheme({ prefs }: Registry, client: ServerClient, signal: AbortSignal): void {
  const { extensions } = getExtensionStore(client);

  async function apply(list = extensions.peek()): Promise<void> {
    const theme = list?.find(({ type, enabled }) => type === 'theme' && enabled) as
      | ExtensionOf<'theme'>
      | undefined;
    const custom = theme && (await import('./custom-theme.ts')).createCustomTheme(theme);
    const isCurrent = list === extensions.peek();
    if (isCurrent && JSON.stringify(custom) !== JSON.stringify(prefs.get('customTheme')))
      prefs.set('customTheme', custom);
  }

  const stop = effect(() => {
    if (extensions.value) untracked(() => void apply().catch(reportError));
  });
  const userId = client.user.peek()?.id;
  onAbort(signal, () => {
    stop();
    if (client.user.peek()?.id !== userId) prefs.set('customTheme', undefined);
  });
}
