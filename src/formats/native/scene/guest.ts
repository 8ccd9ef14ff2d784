import * as PIXI from 'pixi.js';
import type { SceneManifest } from '../../../bundle/bundle.ts';
import { DeskshopError } from '../../../common/errors.ts';
import type { Guest, GuestScript } from '../../../sandbox/guest/guest.ts';
import { runScript } from '../../../sandbox/guest/scripts.ts';
import type { Scene, SceneEnv } from '../../../sdk/scene.ts';
import type { SceneContract, Surface } from '../../../services/scene/contract.ts';
import { computeSeason, computeTod } from './calendar.ts';
import { helpers } from './helpers.ts';
import { createPlayer } from './player.ts';
import { createQualityController } from './quality.ts';
import { createStage } from './stage.ts';

interface SceneGlobals {
  PIXI?: typeof PIXI;
  odd?: object;
  __odd?: { helpers?: typeof helpers; scenes?: Record<string, Scene> };
  wp?: { desktop?: object };
}

/** While the desktop is being resized, the last picture is scaled instead of drawn again. */
const RESIZE_DELAY_MS = 120;

/** Runs an ODD scene on a Pixi stage that fills the frame. */
const runScene: GuestScript = async (guest) => {
  const { app, software } = await createStage(guest);
  const qualityController = createQualityController({ software });
  const reducedMotionQuery = matchMedia('(prefers-reduced-motion: reduce)');
  const { tod, phase } = computeTod();
  const env: SceneEnv = {
    app,
    PIXI,
    helpers,
    ctx: guest.ctx,
    reducedMotion: reducedMotionQuery.matches,
    dt: 0,
    parallax: { x: 0, y: 0 },
    perfTier: qualityController.quality.tier,
    audio: { enabled: false, level: 0, bass: 0, mid: 0, high: 0 },
    tod,
    todPhase: phase,
    season: computeSeason(),
    desktop: { activity: { window: 0 } },
  };
  const pointer = { x: 0, y: 0, pressed: false };
  let desktop: SceneContract['events']['desktop'] = { covered: false, hasWindow: false, surfaces: [] };
  let lostContext = false;

  const scene = await loadScene(guest, () => desktop.surfaces);
  const state = await scene.setup(env);
  const isVisible = (): boolean => guest.ctx.visible.get() && !desktop.covered && !lostContext;
  const player = createPlayer({ scene, state, env, qualityController, pointer, isVisible, fail: guest.fail });

  const { on } = guest.channel<SceneContract>('scene');
  const isPlaying = (): boolean => app.canvas.dataset.motion === 'playing';
  on('pointer', ({ x, y, pressed }) => {
    if (pressed && !pointer.pressed && isPlaying()) scene.onRipple?.({ x, y, intensity: 0.6 }, state, env);
    pointer.x = helpers.clamp((x / innerWidth) * 2 - 1, -1, 1);
    pointer.y = helpers.clamp((y / innerHeight) * 2 - 1, -1, 1);
    pointer.pressed = pressed;
  });
  on('desktop', (next) => {
    const changed = next.covered !== desktop.covered;
    desktop = next;
    env.desktop.activity.window = Number(next.hasWindow);
    if (changed) player.resume();
  });
  on('glance', (point) => {
    if (isPlaying()) scene.onGlance?.(point, state, env);
  });
  on('glitch', () => {
    if (isPlaying()) scene.onGlitch?.({ ms: 220 }, state, env);
  });
  guest.ctx.visible.onChange(player.resume);
  let resizeTimer: ReturnType<typeof setTimeout> | undefined;
  guest.listen('resize', () => {
    clearTimeout(resizeTimer);
    resizeTimer = setTimeout(player.redraw, RESIZE_DELAY_MS);
  });
  reducedMotionQuery.addEventListener('change', () => {
    env.reducedMotion = reducedMotionQuery.matches;
    if (reducedMotionQuery.matches) env.parallax = { x: 0, y: 0 };
    player.redraw();
  });
  // While the WebGL context is lost, the painted wallpaper shows through.
  for (const type of ['webglcontextlost', 'webglcontextrestored']) {
    app.canvas.addEventListener(type, () => {
      lostContext = type === 'webglcontextlost';
      app.canvas.hidden = lostContext;
      if (lostContext) player.resume();
      else player.redraw();
    });
  }
  player.redraw();

  return () => {
    clearTimeout(resizeTimer);
    player.stop();
    scene.cleanup?.(state, env);
  };
};

/** Sets the globals that a scene reads as it loads, and runs its script. */
async function loadScene(guest: Guest, surfaces: () => Surface[]): Promise<Scene> {
  const { slug, label, entry, wallpaper, preview, fallbackColor } = guest.manifest as SceneManifest;
  const toUrl = (path: string): string => new URL(path, guest.ctx.pluginUrl).href;
  const sceneInfo = {
    slug,
    label,
    fallbackColor,
    wallpaperUrl: toUrl(wallpaper),
    previewUrl: toUrl(preview ?? wallpaper),
  };
  const globals = window as SceneGlobals;
  globals.PIXI = PIXI;
  globals.odd = Object.assign(globals.odd ?? {}, { sceneMap: { [slug]: sceneInfo } });
  globals.__odd = Object.assign(globals.__odd ?? {}, { helpers, scenes: {} });
  globals.wp ??= {};
  globals.wp.desktop = Object.assign(globals.wp.desktop ?? {}, { getWallpaperSurfaces: surfaces });

  await runScript(guest, entry);
  const scenes = globals.__odd.scenes ?? {};
  const scene = Object.hasOwn(scenes, slug) ? scenes[slug] : undefined;
  if (typeof scene?.setup !== 'function') {
    const found = Object.keys(scenes).filter((name) => name !== slug);
    throw new DeskshopError(
      'missing_mount',
      `${entry} must set window.__odd.scenes['${slug}'] to an object with a setup function.` +
        (found.length ? ` It set: ${found.join(', ')}.` : ''),
    );
  }
  return scene;
}

export default runScene;
