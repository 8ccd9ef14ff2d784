import type { PerfTier } from '../../../sdk/scene.ts';

export interface Quality {
  tier: PerfTier;
  /** 0 for a still frame. */
  framesPerSecond: number;
  /** The most device pixels for a CSS pixel, and in all. */
  maxScale: number;
  maxPixels: number;
}

const HIGH: Quality = { tier: 'high', framesPerSecond: 30, maxScale: 2, maxPixels: 3_700_000 };
const NORMAL: Quality = { tier: 'normal', framesPerSecond: 30, maxScale: 1, maxPixels: 2_100_000 };
const LOW: Quality = { tier: 'low', framesPerSecond: 20, maxScale: 1, maxPixels: 520_000 };
/** Drawn once, so it can be sharp. */
export const STILL: Quality = { ...HIGH, tier: 'low', framesPerSecond: 0 };

const LADDER = [HIGH, NORMAL, LOW, STILL];

/** In milliseconds. */
export interface FrameCost {
  /** Spent in script, during which no other sandboxed frame can run. */
  script: number;
  /** Until the browser was ready for another frame, which grows when drawing falls behind. */
  wait: number;
}

const SCRIPT_BUDGET = 12;
const WAIT_BUDGET = 45;
/** Frames are judged in batches, so that one hiccup changes nothing. Very slow ones make a batch sooner. */
const BATCH = { frames: 15, milliseconds: 700, fewestFrames: 4 };
const CHEAP_BATCHES_TO_CLIMB = 20;
const TRIES_PER_STEP = 2;

export interface Governor {
  readonly quality: Quality;
  /** Gives true if the quality changed. */
  record(cost: FrameCost): boolean;
  /** Gives a scene that was stopped another try: the machine may only have been busy. */
  retry(): void;
}

/** Steps down while frames are dear, as far as a still frame, and back up while they are cheap. */
export function createGovernor({ software }: { software: boolean }): Governor {
  const best = LADDER.indexOf(software ? LOW : HIGH);
  const failures = LADDER.map(() => 0);
  let step = best;
  let batch: FrameCost[] = [];
  let cheapBatches = 0;

  function climb(): boolean {
    if (step === best || (failures[step - 1] ?? 0) >= TRIES_PER_STEP) return false;
    step--;
    cheapBatches = 0;
    return true;
  }

  return {
    get quality(): Quality {
      return LADDER[step] ?? STILL;
    },
    record(cost: FrameCost): boolean {
      batch.push(cost);
      const spent = batch.reduce((sum, { script, wait }) => sum + script + wait, 0);
      const slow = spent >= BATCH.milliseconds && batch.length >= BATCH.fewestFrames;
      if (batch.length < BATCH.frames && !slow) return false;
      const load = median(
        batch.map(({ script, wait }) => Math.max(script / SCRIPT_BUDGET, wait / WAIT_BUDGET)),
      );
      batch = [];
      cheapBatches = load < 0.5 ? cheapBatches + 1 : 0;
      if (load <= 1) return cheapBatches >= CHEAP_BATCHES_TO_CLIMB && climb();
      failures[step] = (failures[step] ?? 0) + 1;
      step = Math.min(step + 1, LADDER.length - 1);
      return true;
    },
    retry(): void {
      batch = [];
      if (LADDER[step] === STILL) climb();
    },
  };
}

/** Milliseconds from one frame's start to the next. On a slow machine, half of the time is left to others. */
export function intervalAfter(quality: Quality, { script, wait }: FrameCost): number {
  return Math.max(1000 / quality.framesPerSecond, quality === LOW ? 2 * (script + wait) : 0);
}

/** Device pixels for a CSS pixel. */
export function resolutionFor(quality: Quality, width: number, height: number, pixelRatio: number): number {
  return Math.min(pixelRatio, quality.maxScale, Math.sqrt(quality.maxPixels / (width * height)));
}

function median(values: number[]): number {
  return values.sort((a, b) => a - b)[Math.floor((values.length - 1) / 2)] ?? 0;
}
