import { Ticker } from 'pixi.js';
import type { Scene, SceneEnv } from '../../../sdk/scene.ts';
import { computeSeason, computeTod } from './calendar.ts';
import {
  type FrameCost,
  type Governor,
  intervalAfter,
  type Quality,
  resolutionFor,
  STILL,
} from './quality.ts';
import { sizeOfFrame } from './stage.ts';

const FRAME = 1000 / 60;
const LONGEST_STEP = 2.5;
const PARALLAX_EASING = 0.08;

interface PlayerOptions {
  scene: Scene;
  state: unknown;
  env: SceneEnv;
  governor: Governor;
  /** Where the parallax is heading. */
  pointer: { x: number; y: number };
  /** Whether anyone can see the scene. */
  seen(): boolean;
  fail(error: unknown): void;
}

interface Player {
  /** Fits the scene to the frame, draws it, and goes on animating if it should. */
  redraw(): void;
  /** Plays or pauses, after a change in whether the scene is seen. */
  resume(): void;
  stop(): void;
}

/** Runs a scene's frames. The canvas's `data-motion` says how: `playing`, `paused` or `still`. */
export function createPlayer({ scene, state, env, governor, pointer, seen, fail }: PlayerOptions): Player {
  const { app } = env;
  let size = sizeOfFrame();
  let timer: ReturnType<typeof setTimeout> | undefined;
  let request = 0;
  let lastFrame = 0;
  let cost: FrameCost = { script: 0, wait: 0 };

  const quality = (): Quality => (env.reducedMotion ? STILL : governor.quality);

  const guarded = (work: () => void) => (): void => {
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
    const { width, height } = sizeOfFrame();
    const resized = width !== size.width || height !== size.height;
    size = { width, height };
    env.perfTier = governor.quality.tier;
    app.renderer.resize(width, height, resolutionFor(quality(), width, height, devicePixelRatio));
    if (resized) scene.onResize?.(state, env);
  }

  function advance(dt: number): void {
    const { tod, phase } = computeTod();
    Object.assign(env, { dt, tod, todPhase: phase, season: computeSeason() });
    const easing = Math.min(PARALLAX_EASING * dt, 1);
    env.parallax.x += (pointer.x - env.parallax.x) * easing;
    env.parallax.y += (pointer.y - env.parallax.y) * easing;
  }

  const frame = guarded(() => {
    const start = performance.now();
    advance(Math.min((start - lastFrame) / FRAME, LONGEST_STEP));
    lastFrame = start;
    scene.tick?.(state, env);
    Ticker.system.update(start);
    // This runs what the scene added to the ticker, and then renders.
    app.ticker.update(start);
    const end = performance.now();
    request = requestAnimationFrame(() => {
      cost = { script: end - start, wait: performance.now() - end };
      if (governor.record(cost)) redraw();
      else schedule();
    });
  });

  function schedule(): void {
    stop();
    const { framesPerSecond } = quality();
    app.canvas.dataset.motion = !framesPerSecond ? 'still' : seen() ? 'playing' : 'paused';
    if (!framesPerSecond || !seen()) return;
    // The timer ends early, since the animation frame that follows it is a wait too.
    const rest = lastFrame + intervalAfter(quality(), cost) - performance.now() - FRAME / 2;
    timer = setTimeout(() => {
      request = requestAnimationFrame(frame);
    }, rest);
  }

  const redraw = guarded(() => {
    fitToFrame();
    advance(0);
    if (!quality().framesPerSecond && scene.stillFrame) scene.stillFrame(state, env);
    else scene.tick?.(state, env);
    app.render();
    schedule();
  });

  return {
    redraw,
    resume(): void {
      const before = quality();
      if (seen()) governor.retry();
      if (quality() === before) schedule();
      else redraw();
    },
    stop,
  };
}
