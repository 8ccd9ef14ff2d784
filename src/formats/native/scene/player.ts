import { Ticker } from 'pixi.js';
import type { Scene, SceneEnv } from '../../../sdk/scene.ts';
import { computeSeason, computeTod } from './calendar.ts';
import {
  type FrameCost,
  getFrameInterval,
  getResolution,
  type Quality,
  type QualityController,
  STILL,
} from './quality.ts';
import { getFrameSize } from './stage.ts';

const FRAME_MS = 1000 / 60;
const MAX_DT = 2.5;
const PARALLAX_EASING = 0.08;

interface PlayerOptions {
  scene: Scene;
  state: unknown;
  env: SceneEnv;
  qualityController: QualityController;
  /** Where the parallax is heading. */
  pointer: { x: number; y: number };
  /** Whether anyone can see the scene. */
  isVisible(): boolean;
  fail(error: unknown): void;
}

interface Player {
  /** Fits the scene to the frame, draws it, and continues the animation if there is one. */
  redraw(): void;
  /** Plays or pauses, after a change in whether the scene is visible. */
  resume(): void;
  stop(): void;
}

/** Runs a scene's frames. The canvas's `data-motion` says how: `playing`, `paused` or `still`. */
export function createPlayer({
  scene,
  state,
  env,
  qualityController,
  pointer,
  isVisible,
  fail,
}: PlayerOptions): Player {
  const { app } = env;
  let size = getFrameSize();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let request = 0;
  let lastFrame = 0;
  let cost: FrameCost = { script: 0, wait: 0 };

  const getQuality = (): Quality => (env.reducedMotion ? STILL : qualityController.quality);

  const stopOnError = (work: () => void) => (): void => {
    try {
      work();
    } catch (error) {
      stop();
      fail(error);
    }
  };

  function stop(): void {
    clearTimeout(timer);
    cancelAnimationFrame(request);
  }

  function fitToFrame(): void {
    const { width, height } = getFrameSize();
    const resized = width !== size.width || height !== size.height;
    size = { width, height };
    env.perfTier = qualityController.quality.tier;
    app.renderer.resize(width, height, getResolution(getQuality(), width, height, devicePixelRatio));
    if (resized) scene.onResize?.(state, env);
  }

  function advance(dt: number): void {
    const { tod, phase } = computeTod();
    Object.assign(env, { dt, tod, todPhase: phase, season: computeSeason() });
    const easing = Math.min(PARALLAX_EASING * dt, 1);
    env.parallax.x += (pointer.x - env.parallax.x) * easing;
    env.parallax.y += (pointer.y - env.parallax.y) * easing;
  }

  const frame = stopOnError(() => {
    const start = performance.now();
    advance(Math.min((start - lastFrame) / FRAME_MS, MAX_DT));
    lastFrame = start;
    scene.tick?.(state, env);
    Ticker.system.update(start);
    // This runs what the scene added to the ticker, and then renders.
    app.ticker.update(start);
    const end = performance.now();
    request = requestAnimationFrame(() => {
      cost = { script: end - start, wait: performance.now() - end };
      if (qualityController.record(cost)) redraw();
      else schedule();
    });
  });

  function schedule(): void {
    stop();
    const { framesPerSecond } = getQuality();
    app.canvas.dataset.motion = !framesPerSecond ? 'still' : isVisible() ? 'playing' : 'paused';
    if (!framesPerSecond || !isVisible()) return;
    // The timer ends early, since the animation frame that follows it is a wait too.
    const delayMs = lastFrame + getFrameInterval(getQuality(), cost) - performance.now() - FRAME_MS / 2;
    timer = setTimeout(() => {
      request = requestAnimationFrame(frame);
    }, delayMs);
  }

  const redraw = stopOnError(() => {
    fitToFrame();
    advance(0);
    if (!getQuality().framesPerSecond && scene.stillFrame) scene.stillFrame(state, env);
    else scene.tick?.(state, env);
    app.render();
    schedule();
  });

  return {
    redraw,
    resume(): void {
      const before = getQuality();
      if (isVisible()) qualityController.retry();
      if (getQuality() === before) schedule();
      else redraw();
    },
    stop,
  };
}
