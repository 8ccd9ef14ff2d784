import { effect } from '@preact/signals';
import { onAbort } from '../../common/abort.ts';
import type { ServiceHost } from '../../services/types.ts';
import { isPaused } from '../../store/cards.ts';

/**
 * Offers a reload when a widget with full page access is stopped. It has no frame to remove, so whatever its
 * teardown leaves behind, such as a timer, would keep running.
 */
export function offerReloadAfterPageAccess(host: ServiceHost): void {
  const ranInPage = new Map<string, string>();
  const isStopped = (id: string): boolean =>
    !host.runnable.value.some(({ manifest }) => manifest.id === id) ||
    isPaused(host.layout, id) ||
    host.layout.wasRemoved(id);
  const dispose = effect(() => {
    for (const { manifest, slug } of host.callers.value) {
      const record = host.runnable.peek().find((other) => other.manifest.slug === slug);
      if (record?.grants.includes('page') && !isStopped(manifest.id))
        ranInPage.set(manifest.id, manifest.label);
    }
    for (const [id, label] of ranInPage) {
      if (!isStopped(id)) continue;
      ranInPage.delete(id);
      host.toast(`${label} had full page access, so parts of it may run until you reload.`, {
        action: { label: 'Reload', run: () => location.reload() },
      });
    }
  });
  onAbort(host.signal, dispose);
}
