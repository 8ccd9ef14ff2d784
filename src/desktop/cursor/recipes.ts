import { type Context2D, drawBlob, drawBox, drawCircle, drawGlow, drawLines } from './shapes.ts';

type RecipeColors = Record<'accent' | 'spark' | 'warm' | 'ink', string>;

/**
 * A cursor effect: a halo around the pointer, and the particles that it emits. Lengths are in pixels, and
 * times in seconds.
 */
export interface Recipe {
  /**
   * `energy` falls from 1 to 0 after the pointer stops. `phase` is an angle that grows with the distance
   * travelled.
   */
  drawHalo(context: Context2D, palette: RecipeColors, motion: { energy: number; phase: number }): void;
  /** `remaining` falls from 1 to 0 over the particle's lifetime. */
  drawParticle(context: Context2D, remaining: number): void;
  /** Particles cycle through these colours. */
  colors: (keyof RecipeColors)[];
  /** The distance that the pointer travels between particles. */
  spacing: number;
  lifetime: number;
  /** The maximum initial speed of a particle that a move emits. */
  scatter: number;
  gravity?: number;
  /** How strongly particles are attracted to the pointer. */
  pull?: number;
  spin?: number;
  /** Rotates particles to align with the pointer's path. */
  aligned?: boolean;
}

const toCartesian = (angle: number, radius: number): { x: number; y: number } => ({
  x: Math.cos(angle) * radius,
  y: Math.sin(angle) * radius,
});

const DEFAULT_RECIPE: Recipe = {
  drawHalo(context, { accent }, { energy }) {
    drawGlow(context, 20, { color: accent, alpha: 0.35 });
    drawCircle(context, 13 + energy * 3, { color: accent, line: 1.5, alpha: 0.7 });
  },
  drawParticle: (context, remaining) => drawCircle(context, 1 + remaining * 2),
  colors: ['accent', 'accent', 'spark', 'warm'],
  spacing: 12,
  lifetime: 0.55,
  scatter: 40,
};

export const RECIPES: Record<string, Recipe> = {
  'signal-bloom': {
    drawHalo(context, { accent, spark }, { energy, phase }) {
      drawCircle(context, 12, { color: accent, line: 1.5 });
      drawCircle(context, 20 + energy * 4, { color: accent, line: 1, alpha: 0.5 });
      drawCircle(context, 2.5, { color: spark, ...toCartesian(phase, 20 + energy * 4) });
    },
    drawParticle: (context, remaining) =>
      drawCircle(context, 36 - remaining * 28, { line: 1.25, alpha: 0.7 }),
    colors: ['accent', 'accent', 'spark'],
    spacing: 56,
    lifetime: 0.8,
    scatter: 0,
  },
  'gel-pop': {
    drawHalo(context, { accent }, { energy, phase }) {
      drawBlob(context, 18, 0.8 + energy * 3, phase, { color: accent, alpha: 0.3 });
      drawBlob(context, 18, 0.8 + energy * 3, phase, { color: accent, line: 1.5, alpha: 0.8 });
      drawCircle(context, 3, { color: '#fff', alpha: 0.7, x: -7, y: -8 });
    },
    drawParticle(context, remaining) {
      drawCircle(context, 2 + remaining * 4, { alpha: 0.8 });
      drawCircle(context, remaining * 1.5, { color: '#fff', x: -1.5, y: -1.5 });
    },
    colors: ['accent', 'spark', 'accent', 'warm'],
    spacing: 24,
    lifetime: 0.7,
    scatter: 50,
    gravity: 160,
  },
  'paper-sparks': {
    drawHalo(context, { accent, warm }, { energy }) {
      context.rotate(0.3 + energy * 0.3);
      drawBox(context, 24, 24, { color: warm, alpha: 0.25 });
      drawBox(context, 24, 24, { color: accent, line: 1.25, alpha: 0.8 });
    },
    drawParticle: (context) => drawBox(context, 9, 5),
    colors: ['warm', 'accent', 'spark'],
    spacing: 20,
    lifetime: 0.8,
    scatter: 80,
    gravity: 70,
    spin: 4,
  },
  'solar-orbit': {
    drawHalo(context, { warm, spark }, { phase }) {
      drawGlow(context, 26, { color: warm, alpha: 0.4 });
      drawCircle(context, 19, { color: warm, line: 1.5 });
      drawCircle(context, 3.5, { color: spark, ...toCartesian(phase, 19) });
    },
    drawParticle: (context, remaining) => drawCircle(context, remaining * 5, { alpha: 0.6 }),
    colors: ['warm', 'warm', 'accent'],
    spacing: 4,
    lifetime: 0.45,
    scatter: 8,
  },
  'moonlight-focus': {
    drawHalo(context, { accent, ink }, { energy }) {
      drawCircle(context, 25 + energy * 3, { color: ink, line: 3, alpha: 0.14 });
      drawCircle(context, 24 + energy * 3, { color: accent, alpha: 0.1 });
      drawCircle(context, 24 + energy * 3, { color: accent, line: 1, alpha: 0.75 });
    },
    drawParticle: (context) => drawCircle(context, 1.2, { alpha: 0.7 }),
    colors: ['accent'],
    spacing: 48,
    lifetime: 0.9,
    scatter: 12,
  },
  'prism-slip': {
    drawHalo(context, { accent, spark, warm }, { energy, phase }) {
      [accent, spark, warm].forEach((color, n) => {
        drawCircle(context, 16, {
          color,
          line: 1.5,
          alpha: 0.8,
          ...toCartesian(phase + n * 2.1, 1.5 + energy * 4),
        });
      });
    },
    drawParticle: (context, remaining) => drawLines(context, `M-7 0L7 0`, { line: 0.5 + remaining * 2 }),
    colors: ['accent', 'spark', 'warm'],
    spacing: 9,
    lifetime: 0.4,
    scatter: 45,
    aligned: true,
  },
  'terminal-static': {
    drawHalo: (context, { accent }, { energy }) =>
      drawBox(context, 28 + energy * 6, 28 + energy * 6, { color: accent, line: 1.25, dash: [3, 4] }),
    drawParticle: (context, remaining) =>
      drawBox(context, 3.5, 3.5, { alpha: Math.floor(remaining * 8) % 2 ? 1 : 0.35 }),
    colors: ['accent', 'accent', 'spark'],
    spacing: 9,
    lifetime: 0.5,
    scatter: 90,
  },
  'ink-magnet': {
    drawHalo(context, { accent, ink }, { energy, phase }) {
      drawBlob(context, 14, 0.6 + energy * 2, phase, { color: ink, alpha: 0.3 });
      drawBlob(context, 16, 0.6 + energy * 2, phase, { color: accent, line: 1.5 });
    },
    drawParticle: (context, remaining) => drawBlob(context, 1.5 + remaining * 4, remaining * 0.7, 0),
    colors: ['ink', 'accent', 'ink', 'spark'],
    spacing: 14,
    lifetime: 1,
    scatter: 170,
    pull: 12,
    spin: 2,
  },
  'tiny-weather': {
    drawHalo(context, { accent, warm }, { energy }) {
      drawCircle(context, 5, { color: warm, x: 11, y: -22, alpha: 1 - energy });
      for (const [x, y, radius] of [
        [-8, -15, 5],
        [0, -18, 7],
        [8, -15, 5],
        [0, -14, 4],
      ] as const) {
        drawCircle(context, radius, { color: accent, x, y });
      }
    },
    drawParticle: (context) => drawLines(context, 'M1 -4L-1 4'),
    colors: ['accent', 'spark'],
    spacing: 12,
    lifetime: 0.7,
    scatter: 35,
    gravity: 620,
  },
  'laser-ruler': {
    drawHalo(context, { accent, spark }, { energy }) {
      const armLength = 26 + energy * 12;
      drawLines(context, `M-${armLength} 0L-8 0M8 0L${armLength} 0M0 -${armLength}L0 -8M0 8L0 ${armLength}`, {
        color: accent,
        line: 1,
      });
      drawLines(context, 'M-18 -3L-18 3M18 -3L18 3M-3 -18L3 -18M-3 18L3 18', { color: spark, line: 1 });
    },
    drawParticle: (context) => drawLines(context, 'M0 -4L0 4', { line: 1 }),
    colors: ['accent', 'accent', 'accent', 'accent', 'spark'],
    spacing: 12,
    lifetime: 0.6,
    scatter: 0,
    aligned: true,
  },
  'arcade-afterimage': {
    drawHalo(context, { accent, spark }, { energy }) {
      drawBox(context, 22, 22, { color: spark, line: 2.5, alpha: 0.6, x: 2 + energy * 2, y: 2 + energy * 2 });
      drawBox(context, 22, 22, { color: accent, line: 2.5 });
    },
    drawParticle: (context, remaining) =>
      drawBox(context, Math.ceil(remaining * 4) * 5, Math.ceil(remaining * 4) * 5, { alpha: 0.55 }),
    colors: ['accent', 'spark', 'warm'],
    spacing: 26,
    lifetime: 0.45,
    scatter: 0,
  },
  'velvet-glow': {
    drawHalo(context, { accent, ink }, { energy }) {
      drawGlow(context, 40 + energy * 6, { color: ink, alpha: 0.5 });
      drawGlow(context, 20, { color: accent, alpha: 0.6 });
    },
    drawParticle: (context, remaining) => drawGlow(context, 6 + remaining * 10, { alpha: 0.45 }),
    colors: ['accent', 'spark'],
    spacing: 22,
    lifetime: 0.8,
    scatter: 10,
  },
  'circuit-pulse': {
    drawHalo(context, { accent, spark }, { energy }) {
      drawCircle(context, 11, { color: accent, line: 1.5 });
      drawLines(context, 'M11 0L19 0L25 -6M-11 0L-19 0L-25 6M0 -11L0 -21', { color: accent, line: 1.25 });
      for (const [x, y] of [
        [25, -6],
        [-25, 6],
        [0, -21],
      ]) {
        drawCircle(context, 2 + energy, { color: spark, x, y });
      }
    },
    drawParticle(context) {
      drawLines(context, 'M-14 -7L-3 -7L-3 5L9 5', { line: 1.25 });
      drawCircle(context, 2.2, { x: 11, y: 5, line: 1.25 });
    },
    colors: ['accent', 'accent', 'warm'],
    spacing: 32,
    lifetime: 0.7,
    scatter: 0,
  },
  'confetti-gravity': {
    drawHalo: (context, { spark }, { energy }) =>
      drawCircle(context, 14 + energy * 3, { color: spark, line: 2.5, dash: [0.1, 7] }),
    drawParticle: (context, remaining) => drawBox(context, 7, 1 + Math.abs(Math.sin(remaining * 12)) * 4),
    colors: ['accent', 'spark', 'warm'],
    spacing: 9,
    lifetime: 1.1,
    scatter: 150,
    gravity: 520,
    spin: 7,
  },
};

/** A cursor set with no recipe, or with an unknown one, gets a small halo and sparks in its own colours. */
export function getRecipe(name = ''): Recipe {
  return (Object.hasOwn(RECIPES, name) && RECIPES[name]) || DEFAULT_RECIPE;
}
