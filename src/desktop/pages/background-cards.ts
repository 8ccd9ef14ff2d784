import { effect } from '@preact/signals';
import type { Permission } from '../../bundle/permissions.ts';
import type { Registry } from '../../registry/types.ts';
import createPortsService from '../../services/ports/service.ts';

/** A widget that is granted one of these may have an alarm to raise or a job to run at any time. */
const BACKGROUND_PERMISSIONS: Permission[] = ['notifications', 'queue'];

/**
 * Starts the cards that must run even if their page is never shown: those that may keep an alarm, and those at
 * either end of a wire. Returns a function that stops looking for more.
 */
export function startBackgroundCards(registry: Registry): () => void {
  const { wires } = registry.getService(createPortsService);
  return effect(() => {
    const wiredIds = wires.value.flatMap(({ from, to }) => [from.node.id, to.node.id]);
    const alarmWidgetIds = registry.runnable.value
      .filter(({ grants }) => BACKGROUND_PERMISSIONS.some((permission) => grants.includes(permission)))
      .map(({ manifest }) => manifest.id);
    for (const { id, widgetId, paused } of registry.layout.cards.value) {
      const isNeeded = wiredIds.includes(id) || alarmWidgetIds.includes(widgetId);
      if (isNeeded && !paused) registry.requestCard(id);
    }
  });
}
