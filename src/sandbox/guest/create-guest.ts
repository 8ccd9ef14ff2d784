import { type BundleFile, openPacked } from '../../bundle/packed-files.ts';
import type { Live, Teardown, WidgetContext, WidgetSize } from '../../sdk/context.ts';
import { sizePreset } from '../../sdk/size-preset.ts';
import { type Appearance, BUNDLE_URL, type InitData } from '../protocol.ts';
import type { Guest, GuestScript } from './guest.ts';
import { codedError, type GuestRpc } from './rpc.ts';
import { createStorage, type Mirror } from './storage.ts';

/** What differs between a frame and the page itself. */
interface Surroundings extends Pick<Guest, 'container' | 'listen' | 'reopen' | 'busy'> {
  measure(): [width: number, height: number];
}

/** Builds `ctx` and all else that parts are given. Emit `resized` on the link when the size changes. */
export function createGuest(
  rpc: GuestRpc,
  start: InitData,
  mirror: Mirror,
  surroundings: Surroundings,
): Guest {
  const { manifest } = start;
  const files = openPacked(start.files);
  const urls = new Map<string, string>();

  function resolve(reference: string, from = ''): string | undefined {
    try {
      const url = new URL(reference, new URL(from, BUNDLE_URL));
      if (`${url.origin}/` !== BUNDLE_URL) return undefined;
      const path = decodeURIComponent(url.pathname.slice(1)).normalize();
      // Authors on Windows and macOS never notice a name in the wrong case.
      return files.has(path)
        ? path
        : [...files.keys()].find((each) => each.toLowerCase() === path.toLowerCase());
    } catch {
      return undefined;
    }
  }

  function url(path: string): string {
    const made = urls.get(path) ?? URL.createObjectURL((files.get(path) as BundleFile).blob());
    urls.set(path, made);
    return made;
  }
  rpc.on('stopped', () => urls.forEach(URL.revokeObjectURL));

  function live<T>(event: string, get: () => T): Live<T> {
    return { get, onChange: (listener) => rpc.on(event, () => listener(get())) };
  }

  function size(): WidgetSize {
    const [width, height] = surroundings.measure();
    return { width, height, preset: sizePreset(width, height) };
  }

  rpc.on<Appearance>('look', (look) => Object.assign(start, { look }));
  rpc.on<boolean>('visible', (visible) => Object.assign(start, { visible }));

  // The services' own part adds the rest.
  const ctx: Partial<WidgetContext> = {
    id: manifest.id,
    pluginUrl: BUNDLE_URL,
    view: start.kind,
    storage: createStorage(rpc, mirror),
    theme: live('look', () => start.appearance.theme),
    size: live('resized', size),
    visible: live('visible', () => start.visible),
    onRefresh: (listener) => rpc.on('refresh', () => listener()),
    close: () => void rpc.call('frame.close'),
    toast: (text) => void rpc.call('frame.toast', [String(text)]),
    assetUrl(reference) {
      const path = files.has(reference) ? reference : resolve(reference);
      if (!path) throw codedError('not_found', `The bundle has no file "${reference}".`);
      return url(path);
    },
  };
  return { ...start, ...rpc, ...surroundings, ctx: ctx as WidgetContext, files, resolve, url };
}

/** Runs the parts, and their teardowns once, when the host asks. A mount under way is torn down as it ends. */
export function runScripts(rpc: GuestRpc, guest: Guest, parts: GuestScript[]): void {
  const teardowns: Teardown[] = [];
  const mounting = (async () => {
    for (const part of parts) {
      const teardown = await part(guest);
      if (typeof teardown === 'function') teardowns.unshift(teardown);
    }
    rpc.post('mounted');
  })().catch(rpc.fail);

  rpc.answer('stop', async () => {
    rpc.emit('stopping');
    await mounting;
    for (const teardown of teardowns.splice(0)) {
      try {
        await teardown();
      } catch (error) {
        rpc.report(error);
      }
    }
    rpc.emit('stopped');
  });
}
