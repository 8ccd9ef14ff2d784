import type { WidgetManifest } from '../../bundle/bundle.ts';
import type { Mount, WidgetContext } from '../../sdk/context.ts';
import type { Instance } from '../types.ts';
import type { MountOptions } from './runtime-context.ts';

/** The mount in `window.desktopModeWidgets`: any caller's container and `ctx`, and still a sandbox. */
export function hostedMount(manifest: WidgetManifest, run: (options: MountOptions) => Instance): Mount {
  return (container, ctx?: Partial<WidgetContext>) => {
    const storage = ctx?.storage;
    const box = container.appendChild(document.createElement('div'));
    box.style.height = '100%';
    if (box.clientHeight === 0) box.style.height = `${manifest.size.defaultHeight}px`;
    const problem = Object.assign(document.createElement('p'), { role: 'alert' });

    const instance = run({
      // With the caller's storage in use, the copy's own space only lists the keys.
      target: { slug: manifest.slug, cardId: storage ? `${manifest.id}@host` : manifest.id },
      container: box,
      close: () => (ctx?.close ? ctx.close() : void teardown()),
      borrow:
        storage &&
        (async (...args) => (await import('./borrowed-storage.ts')).borrowStorage(storage, ...args)),
    });
    const unsubscribe = instance.state.subscribe((state) => {
      problem.textContent = state.status === 'failed' ? `${manifest.label}: ${state.message}` : '';
      if (state.status === 'failed') box.prepend(problem);
      else problem.remove();
    });

    async function teardown(): Promise<void> {
      unsubscribe();
      box.hidden = true;
      // Hosts remove the container straight after this call, and the frame still has to save.
      if (box.isConnected) document.body.moveBefore?.(box, null);
      await instance.stop();
      box.remove();
    }
    return teardown;
  };
}
