import { blob, box, circle, glow, type Pen, strokes } from './shapes.ts';

type Palette = Record<'accent' | 'spark' | 'warm' | 'ink', string>;

/** A halo round the pointer, and the motes that it sheds. Lengths are in pixels, and times in seconds. */
export interface Recipe {
  /** `energy` falls from 1 to 0 as the pointer comes to rest. `turn` grows with the distance travelled. */
  halo(pen: Pen, palette: Palette, motion: { energy: number; turn: number }): void;
  /** `left` falls from 1 to 0 over the mote's life. */
  mote(pen: Pen, left: number): void;
  /** Motes take these in turn. */
  colors: (keyof Palette)[];
  /** The distance that the pointer travels between motes. */
  spacing: number;
  life: number;
  /** The speed at which motes fly off. */
  scatter: number;
  gravity?: number;
  /** How hard motes are drawn back to the pointer. */
  pull?: number;
  spin?: number;
  /** Turns motes to lie along the pointer's path. */
  aligned?: boolean;
}

const around = (turn: number, radius: number): { x: number; y: number } => ({
  x: Math.cos(turn) * radius,
  y: Math.sin(turn) * radius,
});

const PLAIN: Recipe = {
  halo(pen, { accent }, { energy }) {
    glow(pen, 20, { color: accent, alpha: 0.35 });
    circle(pen, 13 + energy * 3, { color: accent, line: 1.5, alpha: 0.7 });
  },
  mote: (pen, left) => circle(pen, 1 + left * 2),
  colors: ['accent', 'accent', 'spark', 'warm'],
  spacing: 12,
  life: 0.55,
  scatter: 40,
};

export const RECIPES: Record<string, Recipe> = {
  'signal-bloom': {
    halo(pen, { accent, spark }, { energy, turn }) {
      circle(pen, 12, { color: accent, line: 1.5 });
      circle(pen, 20 + energy * 4, { color: accent, line: 1, alpha: 0.5 });
      circle(pen, 2.5, { color: spark, ...around(turn, 20 + energy * 4) });
    },
    mote: (pen, left) => circle(pen, 36 - left * 28, { line: 1.25, alpha: 0.7 }),
    colors: ['accent', 'accent', 'spark'],
    spacing: 56,
    life: 0.8,
    scatter: 0,
  },
  'gel-pop': {
    halo(pen, { accent }, { energy, turn }) {
      blob(pen, 18, 0.8 + energy * 3, turn, { color: accent, alpha: 0.3 });
      blob(pen, 18, 0.8 + energy * 3, turn, { color: accent, line: 1.5, alpha: 0.8 });
      circle(pen, 3, { color: '#fff', alpha: 0.7, x: -7, y: -8 });
    },
    mote(pen, left) {
      circle(pen, 2 + left * 4, { alpha: 0.8 });
      circle(pen, left * 1.5, { color: '#fff', x: -1.5, y: -1.5 });
    },
    colors: ['accent', 'spark', 'accent', 'warm'],
    spacing: 24,
    life: 0.7,
    scatter: 50,
    gravity: 160,
  },
  'paper-sparks': {
    halo(pen, { accent, warm }, { energy }) {
      pen.rotate(0.3 + energy * 0.3);
      box(pen, 24, 24, { color: warm, alpha: 0.25 });
      box(pen, 24, 24, { color: accent, line: 1.25, alpha: 0.8 });
    },
    mote: (pen) => box(pen, 9, 5),
    colors: ['warm', 'accent', 'spark'],
    spacing: 20,
    life: 0.8,
    scatter: 80,
    gravity: 70,
    spin: 4,
  },
  'solar-orbit': {
    halo(pen, { warm, spark }, { turn }) {
      glow(pen, 26, { color: warm, alpha: 0.4 });
      circle(pen, 19, { color: warm, line: 1.5 });
      circle(pen, 3.5, { color: spark, ...around(turn, 19) });
    },
    mote: (pen, left) => circle(pen, left * 5, { alpha: 0.6 }),
    colors: ['warm', 'warm', 'accent'],
    spacing: 4,
    life: 0.45,
    scatter: 8,
  },
  'moonlight-focus': {
    halo(pen, { accent, ink }, { energy }) {
      circle(pen, 25 + energy * 3, { color: ink, line: 3, alpha: 0.14 });
      circle(pen, 24 + energy * 3, { color: accent, alpha: 0.1 });
      circle(pen, 24 + energy * 3, { color: accent, line: 1, alpha: 0.75 });
    },
    mote: (pen) => circle(pen, 1.2, { alpha: 0.7 }),
    colors: ['accent'],
    spacing: 48,
    life: 0.9,
    scatter: 12,
  },
  'prism-slip': {
    halo(pen, { accent, spark, warm }, { energy, turn }) {
      [accent, spark, warm].forEach((color, n) => {
        circle(pen, 16, { color, line: 1.5, alpha: 0.8, ...around(turn + n * 2.1, 1.5 + energy * 4) });
      });
    },
    mote: (pen, left) => strokes(pen, `M-7 0L7 0`, { line: 0.5 + left * 2 }),
    colors: ['accent', 'spark', 'warm'],
    spacing: 9,
    life: 0.4,
    scatter: 45,
    aligned: true,
  },
  'terminal-static': {
    halo: (pen, { accent }, { energy }) =>
      box(pen, 28 + energy * 6, 28 + energy * 6, { color: accent, line: 1.25, dash: [3, 4] }),
    mote: (pen, left) => box(pen, 3.5, 3.5, { alpha: Math.floor(left * 8) % 2 ? 1 : 0.35 }),
    colors: ['accent', 'accent', 'spark'],
    spacing: 9,
    life: 0.5,
    scatter: 90,
  },
  'ink-magnet': {
    halo(pen, { accent, ink }, { energy, turn }) {
      blob(pen, 14, 0.6 + energy * 2, turn, { color: ink, alpha: 0.3 });
      blob(pen, 16, 0.6 + energy * 2, turn, { color: accent, line: 1.5 });
    },
    mote: (pen, left) => blob(pen, 1.5 + left * 4, left * 0.7, 0),
    colors: ['ink', 'accent', 'ink', 'spark'],
    spacing: 14,
    life: 1,
    scatter: 170,
    pull: 12,
    spin: 2,
  },
  'tiny-weather': {
    halo(pen, { accent, warm }, { energy }) {
      circle(pen, 5, { color: warm, x: 11, y: -22, alpha: 1 - energy });
      for (const [x, y, radius] of [
        [-8, -15, 5],
        [0, -18, 7],
        [8, -15, 5],
        [0, -14, 4],
      ] as const) {
        circle(pen, radius, { color: accent, x, y });
      }
    },
    mote: (pen) => strokes(pen, 'M1 -4L-1 4'),
    colors: ['accent', 'spark'],
    spacing: 12,
    life: 0.7,
    scatter: 35,
    gravity: 620,
  },
  'laser-ruler': {
    halo(pen, { accent, spark }, { energy }) {
      const reach = 26 + energy * 12;
      strokes(pen, `M-${reach} 0L-8 0M8 0L${reach} 0M0 -${reach}L0 -8M0 8L0 ${reach}`, {
        color: accent,
        line: 1,
      });
      strokes(pen, 'M-18 -3L-18 3M18 -3L18 3M-3 -18L3 -18M-3 18L3 18', { color: spark, line: 1 });
    },
    mote: (pen) => strokes(pen, 'M0 -4L0 4', { line: 1 }),
    colors: ['accent', 'accent', 'accent', 'accent', 'spark'],
    spacing: 12,
    life: 0.6,
    scatter: 0,
    aligned: true,
  },
  'arcade-afterimage': {
    halo(pen, { accent, spark }, { energy }) {
      box(pen, 22, 22, { color: spark, line: 2.5, alpha: 0.6, x: 2 + energy * 2, y: 2 + energy * 2 });
      box(pen, 22, 22, { color: accent, line: 2.5 });
    },
    mote: (pen, left) => box(pen, Math.ceil(left * 4) * 5, Math.ceil(left * 4) * 5, { alpha: 0.55 }),
    colors: ['accent', 'spark', 'warm'],
    spacing: 26,
    life: 0.45,
    scatter: 0,
  },
  'velvet-glow': {
    halo(pen, { accent, ink }, { energy }) {
      glow(pen, 40 + energy * 6, { color: ink, alpha: 0.5 });
      glow(pen, 20, { color: accent, alpha: 0.6 });
    },
    mote: (pen, left) => glow(pen, 6 + left * 10, { alpha: 0.45 }),
    colors: ['accent', 'spark'],
    spacing: 22,
    life: 0.8,
    scatter: 10,
  },
  'circuit-pulse': {
    halo(pen, { accent, spark }, { energy }) {
      circle(pen, 11, { color: accent, line: 1.5 });
      strokes(pen, 'M11 0L19 0L25 -6M-11 0L-19 0L-25 6M0 -11L0 -21', { color: accent, line: 1.25 });
      for (const [x, y] of [
        [25, -6],
        [-25, 6],
        [0, -21],
      ])
        circle(pen, 2 + energy, { color: spark, x, y });
    },
    mote(pen) {
      strokes(pen, 'M-14 -7L-3 -7L-3 5L9 5', { line: 1.25 });
      circle(pen, 2.2, { x: 11, y: 5, line: 1.25 });
    },
    colors: ['accent', 'accent', 'warm'],
    spacing: 32,
    life: 0.7,
    scatter: 0,
  },
  'confetti-gravity': {
    halo: (pen, { spark }, { energy }) =>
      circle(pen, 14 + energy * 3, { color: spark, line: 2.5, dash: [0.1, 7] }),
    mote: (pen, left) => box(pen, 7, 1 + Math.abs(Math.sin(left * 12)) * 4),
    colors: ['accent', 'spark', 'warm'],
    spacing: 9,
    life: 1.1,
    scatter: 150,
    gravity: 520,
    spin: 7,
  },
};

/** A set that names no recipe, or one from a later ODD, gets a small halo and sparks in its own colours. */
export function recipeNamed(name = ''): Recipe {
  return (Object.hasOwn(RECIPES, name) && RECIPES[name]) || PLAIN;
}
