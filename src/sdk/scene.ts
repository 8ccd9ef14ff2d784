import type * as Pixi from 'pixi.js';
import type { WidgetContext } from './context.ts';

export type TimeOfDay = 'dawn' | 'day' | 'dusk' | 'night';
export type Season = 'spring' | 'summer' | 'autumn' | 'winter' | 'halloween' | 'newYear';
export type PerfTier = 'high' | 'normal' | 'low';

/** What scenes find at `window.__odd.helpers` and `env.helpers`. */
export type SceneHelpers = {
  tau: number;
  rand: (from: number, to: number) => number;
  irand: (from: number, to: number) => number;
  choose: <T>(items: readonly T[]) => T | undefined;
  clamp: (value: number, min: number, max: number) => number;
  lerpColor: (from: number, to: number, amount: number) => number;
  paintVGradient(
    graphics: Pixi.Graphics,
    width: number,
    height: number,
    top: number,
    bottom: number,
    steps?: number,
  ): void;
  makeBloomLayer(PIXI: typeof Pixi, strength?: number): Pixi.Container;
  /** The part of the local day, and how far through it (0 to 1) the clock is. */
  computeTod: (date?: Date) => { tod: TimeOfDay; phase: number };
  computeSeason: (date?: Date) => Season;
};

/** What every hook of a scene is given. It is one object, which the desktop keeps up to date. */
export interface SceneEnv {
  app: Pixi.Application;
  PIXI: typeof Pixi;
  helpers: SceneHelpers;
  ctx: WidgetContext;
  reducedMotion: boolean;
  /** Sixtieths of a second since the last frame: at most 2.5, and 0 in a still frame. */
  dt: number;
  /** The pointer, eased, from -1 to 1 each way. */
  parallax: { x: number; y: number };
  perfTier: PerfTier;
  /** The desktop never listens to the microphone, so `enabled` is false and the levels are 0. */
  audio: { enabled: boolean; level: number; bass: number; mid: number; high: number };
  tod: TimeOfDay;
  todPhase: number;
  season: Season;
  /** `window` is 1 while an app's window shows. */
  desktop: { activity: { window: number } };
}

/** What a scene's script puts at `window.__odd.scenes[slug]`. */
export interface Scene<State = unknown> {
  setup(env: SceneEnv): State | Promise<State>;
  tick?(state: State, env: SceneEnv): void;
  onResize?(state: State, env: SceneEnv): void;
  /** Poses the scene for a picture that does not move. Without it, `tick` is called once. */
  stillFrame?(state: State, env: SceneEnv): void;
  cleanup?(state: State, env: SceneEnv): void;
  /** The user pressed here. */
  onRipple?(options: { x: number; y: number; intensity: number }, state: State, env: SceneEnv): void;
  /** A window came to the front here. */
  onGlance?(options: { x: number; y: number }, state: State, env: SceneEnv): void;
  /** Something on the desktop failed. */
  onGlitch?(options: { ms: number }, state: State, env: SceneEnv): void;
}
