import { type BundleFile, openPacked } from '../../bundle/packed-files.ts';
import type { Live, Teardown, Unsubscribe, WidgetContext, WidgetSize } from '../../sdk/context.ts';
import { sizePreset } from '../../sdk/size-preset.ts';
import type { FrameContract } from '../frame-contract.ts';
import { BUNDLE_URL, type InitData } from '../protocol.ts';
import type { CoreMember, Guest, GuestScript } from './guest.ts';
import { createResolver, type WebRoot } from './resolve.ts';
import { codedError, type GuestRpc } from './rpc.ts';
import { createStorage, type Mirror } from './storage.ts';

/** The members that differ between running in a frame and running in the page. */
interface Environment extends Pick<Guest, 'container' | 'listen' | 'reopen' | 'busy'> {
  site?: Pick<WebRoot, 'origin' | 'fixedPagePath'>;
  measure(): [width: number, height: number];
}

/** Builds `ctx` and the rest of what guest scripts receive. The caller must emit `resized` on `rpc.local`. */
export function createGuest(
  rpc: GuestRpc,
  initData: InitData,
  mirror: Mirror,
  environment: Environment,
): Guest {
  const { manifest } = initData;
  const files = openPacked(initData.files);
  const urls = new Map<string, string>();
  const frame = rpc.channel<FrameContract>('frame');
  let { appearance, visible } = initData;

  const webRoot: WebRoot = { ...environment.site, path: '/', folder: '' };
  const { resolve, toPath } = createResolver(files, webRoot);
  const overrides = new Map<string, () => Blob>();

  function url(path: string): string {
    const createBlob = overrides.get(path) ?? (files.get(path) as BundleFile).blob;
    // Removing it first ends a cycle of stylesheets that import each other.
    overrides.delete(path);
    const blobUrl = urls.get(path) ?? URL.createObjectURL(createBlob());
    urls.set(path, blobUrl);
    return blobUrl;
  }

  function override(path: string, createBlob: () => Blob): void {
    urls.delete(path);
    overrides.set(path, createBlob);
  }
  rpc.local.on('stopped', () => urls.forEach(URL.revokeObjectURL));

  function createLive<T>(get: () => T, subscribe: (listener: () => void) => Unsubscribe): Live<T> {
    return { get, onChange: (listener) => subscribe(() => listener(get())) };
  }

  function getSize(): WidgetSize {
    const [width, height] = environment.measure();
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
    cardId: initData.uniqueId,
    pluginUrl: BUNDLE_URL,
    view: initData.kind,
    storage: createStorage(rpc, mirror),
    theme: createLive(
      () => appearance.theme,
      (listener) => frame.on('appearance', listener),
    ),
    size: createLive(getSize, (listener) => rpc.local.on('resized', listener)),
    visible: createLive(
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
  return {
    ...initData,
    ...rpc,
    ...environment,
    ctx: ctx as WidgetContext,
    frame,
    mirror,
    initData,
    files,
    webRoot,
    base: '',
    resolve,
    toPath,
    url,
    isServed: (path) => urls.has(path),
    override,
  };
}

/**
 * Runs the guest scripts in order, and their teardowns once, on a `stop` request. If the mount is still in
 * progress, the teardowns wait for it.
 */
export function runScripts(rpc: GuestRpc, guest: Guest, scripts: GuestScript[]): void {
  const teardowns: Teardown[] = [];
  const mounting = (async () => {
    for (const script of scripts) {
      const teardown = await script(guest);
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
