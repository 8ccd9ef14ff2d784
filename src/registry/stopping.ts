import { effect, type Signal } from '@preact/signals';
import { hasCode } from '../bundle/bundle.ts';
import { onAbort } from '../common/abort.ts';
import type { ServiceHost, ViewTarget } from '../services/types.ts';
import { isInUse } from './in-use.ts';

/**
 * Closes the fullscreen view or the settings dialog when its card is paused or removed, or its app or scene is
 * closed, in this tab or another.
 */
export function closeWithMainView(host: ServiceHost, openView: Signal<ViewTarget | undefined>): void {
  let last: { target: ViewTarget; isActive: boolean } | undefined;
  const dispose = effect(() => {
    const target = openView.value;
    const manifest =
      target && host.runnable.value.find((record) => record.manifest.slug === target.slug)?.manifest;
    if (!target || !manifest || !hasCode(manifest)) {
      last = undefined;
      return;
    }
    // A view may be opened with no main view at all, so only the end of a main view closes it.
    const isActive =
      manifest.type === 'widget'
        ? host.layout.cards.value.some(({ id, paused }) => id === target.cardId && !paused)
        : isInUse(host, manifest);
    if (last?.target === target && last.isActive && !isActive) openView.value = undefined;
    last = { target, isActive };
  });
  onAbort(host.signal, dispose);
}
