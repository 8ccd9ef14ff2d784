import type * as Pixi from 'pixi.js';
import type { WidgetContext } from './context.ts';

export type TimeOfDay = 'dawn' | 'day' | 'dusk' | 'night';
export type Season = 'spring' | 'summer' | 'autumn' | 'winter' | 'halloween' | 'newYear';
export type PerfTier = 'high' | 'normal' | 'low';

/** The helpers at `window.__odd.helpers` and `env.helpers`. */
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
  /** Returns the local time of day, and how much of that period has passed, from 0 to 1. */
  computeTod: (date?: Date) => { tod: TimeOfDay; phase: number };
  computeSeason: (date?: Date) => Season;
};

/** The argument of every scene hook. It is always the same object, which the desktop keeps up to date. */
export interface SceneEnv {
  app: Pixi.Application;
  PIXI: typeof Pixi;
  helpers: SceneHelpers;
  ctx: WidgetContext;
  reducedMotion: boolean;
  /** The time since the last frame, in sixtieths of a second. It is at most 2.5, and 0 in a still frame. */
  dt: number;
  /** The smoothed pointer position, from -1 to 1 on each axis. */
  parallax: { x: number; y: number };
  perfTier: PerfTier;
  /** The desktop never listens to the microphone, so `enabled` is false and the levels are 0. */
  audio: { enabled: boolean; level: number; bass: number; mid: number; high: number };
  tod: TimeOfDay;
  todPhase: number;
  season: Season;
  /** `window` is 1 while an app's window is showing, and otherwise 0. */
  desktop: { activity: { window: number } };
}

/** The object that a scene's script assigns to `window.__odd.scenes[slug]`. */
export interface Scene<State = unknown> {
  setup(env: SceneEnv): State | Promise<State>;
  tick?(state: State, env: SceneEnv): void;
  onResize?(state: State, env: SceneEnv): void;
  /**
   * Prepares a single still picture, for when the scene is not animated. If it is absent, `tick` is called
   * once.
   */
  stillFrame?(state: State, env: SceneEnv): void;
  cleanup?(state: State, env: SceneEnv): void;
  /** Called when the user presses the desktop at this point. */
  onRipple?(options: { x: number; y: number; intensity: number }, state: State, env: SceneEnv): void;
  /** Called when a window comes to the front at this point. */
  onGlance?(options: { x: number; y: number }, state: State, env: SceneEnv): void;
  /** Called when something on the desktop fails. */
  onGlitch?(options: { ms: number }, state: State, env: SceneEnv): void;
}
