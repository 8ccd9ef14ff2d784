import type { Live, Teardown, WidgetContext, WidgetSize } from '../../bundle/context.ts';
import { type BundleFile, openPacked } from '../../bundle/packed-files.ts';
import { presetOf } from '../../bundle/size-preset.ts';
import { BUNDLE_URL, type Look, type Start } from '../protocol.ts';
import type { Guest, Part } from './guest.ts';
import { codedError, type Link } from './link.ts';
import { createStorage, type Mirror } from './storage.ts';

/** What differs between a frame and the page itself. */
interface Surroundings extends Pick<Guest, 'container' | 'listen' | 'reopen' | 'busy'> {
  measure(): [width: number, height: number];
}

/** Builds `ctx` and all else that parts are given. Emit `resized` on the link when the size changes. */
export function createGuest(link: Link, start: Start, mirror: Mirror, surroundings: Surroundings): Guest {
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
  link.on('stopped', () => urls.forEach(URL.revokeObjectURL));

  function live<T>(event: string, get: () => T): Live<T> {
    return { get, onChange: (listener) => link.on(event, () => listener(get())) };
  }

  function size(): WidgetSize {
    const [width, height] = surroundings.measure();
    return { width, height, preset: presetOf(width, height) };
  }

  link.on<Look>('look', (look) => Object.assign(start, { look }));
  link.on<boolean>('visible', (visible) => Object.assign(start, { visible }));

  // The services' own part adds the rest.
  const ctx: Partial<WidgetContext> = {
    id: manifest.id,
    pluginUrl: BUNDLE_URL,
    view: start.kind,
    storage: createStorage(link, mirror),
    theme: live('look', () => start.look.theme),
    size: live('resized', size),
    visible: live('visible', () => start.visible),
    onRefresh: (listener) => link.on('refresh', () => listener()),
    close: () => void link.call('frame.close'),
    toast: (text) => void link.call('frame.toast', [String(text)]),
    assetUrl(reference) {
      const path = files.has(reference) ? reference : resolve(reference);
      if (!path) throw codedError('not_found', `The bundle has no file "${reference}".`);
      return url(path);
    },
  };
  return { ...start, ...link, ...surroundings, ctx: ctx as WidgetContext, files, resolve, url };
}

/** Runs the parts, and their teardowns once, when the host asks. A mount under way is torn down as it ends. */
export function runParts(link: Link, guest: Guest, parts: Part[]): void {
  const teardowns: Teardown[] = [];
  const mounting = (async () => {
    for (const part of parts) {
      const teardown = await part(guest);
      if (typeof teardown === 'function') teardowns.unshift(teardown);
    }
    link.post('mounted');
  })().catch(link.fail);

  link.answer('stop', async () => {
    link.emit('stopping');
    await mounting;
    for (const teardown of teardowns.splice(0)) {
      try {
        await teardown();
      } catch (error) {
        link.report(error);
      }
    }
    link.emit('stopped');
  });
}
