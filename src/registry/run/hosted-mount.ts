import { effect, type ReadonlySignal } from '@preact/signals';
import type { WidgetManifest } from '../../bundle/bundle.ts';
import type { Mount, WidgetContext } from '../../sdk/context.ts';
import { getHostedCardId } from '../../store/cards.ts';
import type { Layout } from '../../store/types.ts';
import type { Instance } from '../types.ts';
import type { MountOptions } from './runtime-context.ts';

/**
 * Returns the mount for `window.desktopModeWidgets`. It accepts any host's container and `ctx`, and still
 * runs the widget in a sandbox. While it may not run, `stopReason` is shown in its place.
 */
export function createHostedMount(
  manifest: WidgetManifest,
  layout: Layout,
  run: (options: MountOptions) => Instance,
  stopReason: ReadonlySignal<string | undefined>,
): Mount {
  return (container, ctx?: Partial<WidgetContext>) => {
    const storage = ctx?.storage;
    const box = container.appendChild(document.createElement('div'));
    const { defaultWidth, defaultHeight } = manifest.size;
    // The box fills a container that has a height, and otherwise has the default one. A host changes between the
    // two as it floats, docks and resizes a card, so the choice is left to CSS.
    box.style.cssText = `display:grid;grid:auto-flow minmax(0,1fr)/minmax(0,1fr);height:100%;contain:size;contain-intrinsic-size:${defaultWidth}px ${defaultHeight}px`;
    const errorElement = Object.assign(document.createElement('p'), { role: 'alert' });

    const instance = run({
      // If the caller provides the storage, the card's own space only records the keys.
      target: {
        slug: manifest.slug,
        cardId: storage ? getHostedCardId(manifest.id) : layout.reserveFirstCard(manifest.id),
      },
      container: box,
      close: () => (ctx?.close ? ctx.close() : void teardown()),
      openExternalStorage:
        storage &&
        (async (...args) => (await import('./external-storage.ts')).wrapExternalStorage(storage, ...args)),
    });
    const unsubscribe = effect(() => {
      const state = instance.state.value;
      const message = state.status === 'failed' ? state.message : stopReason.value;
      errorElement.textContent = message === undefined ? '' : `${manifest.label}: ${message}`;
      if (message !== undefined) box.prepend(errorElement);
      else errorElement.remove();
    });

    async function teardown(): Promise<void> {
      unsubscribe();
      box.style.display = 'none';
      // Hosts remove the container straight after this call, and the frame still has to save.
      if (box.isConnected) document.body.moveBefore?.(box, null);
      await instance.stop();
      box.remove();
    }
    return teardown;
  };
}
