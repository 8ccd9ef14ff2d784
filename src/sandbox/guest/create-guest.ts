import { type BundleFile, openPacked } from '../../bundle/packed-files.ts';
import type { Live, Teardown, Unsubscribe, WidgetContext, WidgetSize } from '../../sdk/context.ts';
import { sizePreset } from '../../sdk/size-preset.ts';
import type { FrameContract } from '../frame-contract.ts';
import { BUNDLE_URL, type InitData } from '../protocol.ts';
import type { CoreMember, Guest, GuestScript } from './guest.ts';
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
  const frame = rpc.channel<FrameContract>('frame');
  let { appearance, visible } = start;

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
  rpc.local.on('stopped', () => urls.forEach(URL.revokeObjectURL));

  function live<T>(get: () => T, subscribe: (listener: () => void) => Unsubscribe): Live<T> {
    return { get, onChange: (listener) => subscribe(() => listener(get())) };
  }

  function size(): WidgetSize {
    const [width, height] = surroundings.measure();
    return { width, height, preset: sizePreset(width, height) };
  }

  frame.on('appearance', (next) => {
    appearance = next;
  });
  frame.on('visible', (next) => {
    visible = next;
  });

  const ctx: Pick<WidgetContext, CoreMember> = {
    id: manifest.id,
    pluginUrl: BUNDLE_URL,
    view: start.kind,
    storage: createStorage(rpc, mirror),
    theme: live(
      () => appearance.theme,
      (listener) => frame.on('appearance', listener),
    ),
    size: live(size, (listener) => rpc.local.on('resized', listener)),
    visible: live(
      () => visible,
      (listener) => frame.on('visible', listener),
    ),
    onRefresh: (listener) => frame.on('refresh', () => listener()),
    close: () => void frame.call('close'),
    toast: (text) => void frame.call('toast', { text: String(text) }),
    assetUrl(reference) {
      const path = files.has(reference) ? reference : resolve(reference);
      if (!path) throw codedError('not_found', `The bundle has no file "${reference}".`);
      return url(path);
    },
  };
  return { ...start, ...rpc, ...surroundings, frame, ctx: ctx as WidgetContext, files, resolve, url };
}

/** Runs the parts, and their teardowns once, when the host asks. A mount under way is torn down as it ends. */
export function runScripts(rpc: GuestRpc, guest: Guest, parts: GuestScript[]): void {
  const teardowns: Teardown[] = [];
  const mounting = (async () => {
    for (const part of parts) {
      const teardown = await part(guest);
      if (typeof teardown === 'function') teardowns.unshift(teardown);
    }
    rpc.post({ type: 'mounted' });
  })().catch(rpc.fail);

  guest.frame.handle('stop', async () => {
    rpc.local.emit('stopping');
    await mounting;
    for (const teardown of teardowns.splice(0)) {
      try {
        await teardown();
      } catch (error) {
        rpc.report(error);
      }
    }
    rpc.local.emit('stopped');
  });
}
