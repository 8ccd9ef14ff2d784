import * as PIXI from 'pixi.js';
import { DeskshopError } from '../../../common/errors.ts';
import type { Guest } from '../../../sandbox/guest/guest.ts';

interface Stage {
  app: PIXI.Application;
  /** True if WebGL runs on the processor, because there is no graphics card. */
  software: boolean;
}

/** A Pixi application that fills the frame, and draws only when its ticker is updated manually. */
export async function createStage(guest: Guest): Promise<Stage> {
  const renderer = getRendererName();
  if (renderer === undefined) {
    throw new DeskshopError('not_available', 'This browser has no WebGL, so the scene shows as a picture.');
  }
  const software = /swiftshader|llvmpipe|software|basic render/i.test(renderer);
  const app = new PIXI.Application();
  await app.init({
    ...getFrameSize(),
    preference: 'webgl',
    powerPreference: 'low-power',
    antialias: !software,
    backgroundAlpha: 0,
    autoStart: false,
  });
  // Pixi's own background work would wake the frame sixty times a second, even under a still picture.
  PIXI.Ticker.system.autoStart = false;
  PIXI.Ticker.system.stop();
  app.canvas.style.cssText = 'position:fixed;inset:0;width:100%;height:100%;object-fit:cover';
  guest.container.append(app.canvas);
  await patchAssetLoader(guest);
  return { app, software };
}

export function getFrameSize(): { width: number; height: number } {
  return { width: Math.max(innerWidth, 1), height: Math.max(innerHeight, 1) };
}

function getRendererName(): string | undefined {
  const canvas = document.createElement('canvas');
  const gl = canvas.getContext('webgl2') ?? canvas.getContext('webgl');
  if (!gl) return undefined;
  const name = gl.getParameter(
    gl.getExtension('WEBGL_debug_renderer_info')?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER,
  );
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return String(name);
}

/** Lets `PIXI.Assets` load the bundle's files by relative path, or by any URL that `ctx` returns. */
async function patchAssetLoader(guest: Guest): Promise<void> {
  // Only this thread's `fetch` knows the bundle's files.
  await PIXI.Assets.init({ preferences: { preferWorkers: false }, skipDetections: true });
  const { loader } = PIXI.Assets;
  const load = loader.load.bind(loader) as (assets: unknown, options?: unknown) => Promise<never>;
  // Pixi picks a parser by extension, which a blob URL lacks, and keys its results by the `src` it asked for.
  const loadOne = (asset: PIXI.ResolvedAsset | string, options: unknown): Promise<unknown> => {
    const requested: PIXI.ResolvedAsset = typeof asset === 'string' ? { src: asset } : asset;
    const path =
      guest.resolve(requested.src ?? '', guest.manifest.entry) ?? guest.resolve(requested.src ?? '');
    if (path !== undefined)
      return load({ ...requested, src: new URL(path, guest.ctx.pluginUrl).href }, options);
    return load(
      requested.src?.startsWith('blob:')
        ? { ...requested, parser: requested.parser ?? 'texture' }
        : requested,
      options,
    );
  };
  loader.load = (async (assets: PIXI.ResolvedAsset | string | PIXI.ResolvedAsset[], options: unknown) => {
    if (!Array.isArray(assets)) return loadOne(assets, options);
    const loaded = assets.map(async (asset) => [asset.src ?? asset, await loadOne(asset, options)]);
    return Object.fromEntries(await Promise.all(loaded));
  }) as typeof loader.load;
}
