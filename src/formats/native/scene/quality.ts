import type { PerfTier } from '../../../sdk/scene.ts';

export interface Quality {
  tier: PerfTier;
  /** 0 for a still frame. */
  framesPerSecond: number;
  /** The limits on device pixels: per CSS pixel, and in total. */
  maxScale: number;
  maxPixels: number;
}

const HIGH: Quality = { tier: 'high', framesPerSecond: 30, maxScale: 2, maxPixels: 3_700_000 };
const NORMAL: Quality = { tier: 'normal', framesPerSecond: 30, maxScale: 1, maxPixels: 2_100_000 };
const LOW: Quality = { tier: 'low', framesPerSecond: 20, maxScale: 1, maxPixels: 520_000 };
/** Drawn once, so it can be sharp. */
export const STILL: Quality = { ...HIGH, tier: 'low', framesPerSecond: 0 };

const LEVELS = [HIGH, NORMAL, LOW, STILL];

/** In milliseconds. */
export interface FrameCost {
  /** Spent in script, during which no other sandboxed frame can run. */
  script: number;
  /** Until the browser was ready for another frame, which grows when drawing falls behind. */
  wait: number;
}

const SCRIPT_BUDGET_MS = 12;
const WAIT_BUDGET_MS = 45;
/**
 * Frames are evaluated in batches, so that one slow frame changes nothing. Very slow frames complete a batch
 * sooner.
 */
const BATCH = { frames: 15, durationMs: 700, minFrames: 4 };
const FAST_BATCHES_TO_RAISE = 20;
const MAX_FAILURES_PER_LEVEL = 2;

export interface QualityController {
  readonly quality: Quality;
  /** Returns true if the quality changed. */
  record(cost: FrameCost): boolean;
  /**
   * Tries to animate a scene that was reduced to a still frame, because the machine may only have been busy.
   */
  retry(): void;
}

/**
 * Lowers the quality while frames are slow, as far as a still frame, and raises it again while they are fast.
 */
export function createQualityController({ software }: { software: boolean }): QualityController {
  const best = LEVELS.indexOf(software ? LOW : HIGH);
  const failures = LEVELS.map(() => 0);
  let level = best;
  let batch: FrameCost[] = [];
  let fastBatches = 0;

  function raiseQuality(): boolean {
    if (level === best || (failures[level - 1] ?? 0) >= MAX_FAILURES_PER_LEVEL) return false;
    level--;
    fastBatches = 0;
    return true;
  }

  return {
    get quality(): Quality {
      return LEVELS[level] ?? STILL;
    },
    record(cost: FrameCost): boolean {
      batch.push(cost);
      const spent = batch.reduce((sum, { script, wait }) => sum + script + wait, 0);
      const slow = spent >= BATCH.durationMs && batch.length >= BATCH.minFrames;
      if (batch.length < BATCH.frames && !slow) return false;
      const load = median(
        batch.map(({ script, wait }) => Math.max(script / SCRIPT_BUDGET_MS, wait / WAIT_BUDGET_MS)),
      );
      batch = [];
      fastBatches = load < 0.5 ? fastBatches + 1 : 0;
      if (load <= 1) return fastBatches >= FAST_BATCHES_TO_RAISE && raiseQuality();
      failures[level] = (failures[level] ?? 0) + 1;
      level = Math.min(level + 1, LEVELS.length - 1);
      return true;
    },
    retry(): void {
      batch = [];
      if (LEVELS[level] === STILL) raiseQuality();
    },
  };
}

/**
 * Returns the milliseconds from one frame's start to the next. On a slow machine, half of the time is left
 * for other work.
 */
export function getFrameInterval(quality: Quality, { script, wait }: FrameCost): number {
  return Math.max(1000 / quality.framesPerSecond, quality === LOW ? 2 * (script + wait) : 0);
}

/** Returns the number of device pixels per CSS pixel. */
export function getResolution(quality: Quality, width: number, height: number, pixelRatio: number): number {
  return Math.min(pixelRatio, quality.maxScale, Math.sqrt(quality.maxPixels / (width * height)));
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? 0;
}
