import type { CursorSetManifest } from '../../bundle/bundle.ts';
import type { Pointer } from '../../registry/types.ts';
import { type Recipe, recipeNamed } from './recipes.ts';

interface Trail {
  follow(pointer: Pointer): void;
  /** Wipes the canvas and stops, until the pointer next moves. */
  clear(): void;
}

interface Mote {
  x: number;
  y: number;
  /** In pixels a second. */
  vx: number;
  vy: number;
  angle: number;
  /** From 0.6 to 1.4. */
  scale: number;
  /** In seconds. */
  age: number;
  color: string;
}

const MOST_MOTES = 90;
const MOTES_A_CLICK = 8;
const MOST_MOTES_A_MOVE = 12;
const SHARPEST = 2;

/** Draws a recipe round the pointer. It asks for frames only until the last of its motes has faded. */
export function createTrail(pen: CanvasRenderingContext2D, effects: CursorSetManifest['effects']): Trail {
  const recipe: Recipe = recipeNamed(effects.recipe);
  const colors = recipe.colors.map((name) => effects[name]);
  let pointer: Pointer | undefined;
  let motes: Mote[] = [];
  let travelled = 0;
  let shed = 0;
  /** How lively the halo is: 1 as the pointer moves, falling to 0 at rest. */
  let energy = 0;
  let request = 0;
  let lastFrame = 0;

  function addMote(x: number, y: number, heading: number, boost: number): void {
    const direction = Math.random() * Math.PI * 2;
    const speed = recipe.scatter * boost * (0.3 + Math.random() * 0.7);
    motes.push({
      x,
      y,
      vx: Math.cos(direction) * speed,
      vy: Math.sin(direction) * speed,
      angle: recipe.spin ? direction : heading,
      scale: recipe.scatter ? 0.6 + Math.random() * 0.8 : 1,
      age: 0,
      color: colors[shed++ % colors.length] ?? effects.accent,
    });
    if (motes.length > MOST_MOTES) motes.shift();
  }

  function move(mote: Mote, seconds: number, to: Pointer): void {
    const pull = recipe.pull ?? 0;
    const drag = Math.exp(-2.5 * seconds);
    mote.vx = (mote.vx + (to.x - mote.x) * pull * seconds) * drag;
    mote.vy = (mote.vy + ((to.y - mote.y) * pull + (recipe.gravity ?? 0)) * seconds) * drag;
    mote.x += mote.vx * seconds;
    mote.y += mote.vy * seconds;
    mote.angle += (recipe.spin ?? 0) * seconds;
    mote.age += seconds;
  }

  function paintAt(x: number, y: number, paint: () => void): void {
    pen.save();
    pen.translate(x, y);
    paint();
    pen.restore();
  }

  function wipe(): void {
    const { canvas } = pen;
    const scale = Math.min(devicePixelRatio, SHARPEST);
    const [width, height] = [Math.round(innerWidth * scale), Math.round(innerHeight * scale)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    pen.setTransform(scale, 0, 0, scale, 0, 0);
    pen.clearRect(0, 0, innerWidth, innerHeight);
  }

  function frame(): void {
    const at = pointer;
    if (!at) return;
    const now = performance.now();
    const seconds = Math.min((now - lastFrame) / 1000, 0.1);
    lastFrame = now;
    energy = Math.max(energy - seconds * 2.5, 0);
    for (const mote of motes) move(mote, seconds, at);
    motes = motes.filter(({ age }) => age < recipe.life);

    wipe();
    for (const { x, y, angle, scale, age, color } of motes) {
      paintAt(x, y, () => {
        const left = 1 - age / recipe.life;
        Object.assign(pen, { globalAlpha: Math.min(left * 1.4, 0.9), fillStyle: color, strokeStyle: color });
        if (recipe.spin || recipe.aligned) pen.rotate(angle);
        pen.scale(scale, scale);
        recipe.mote(pen, left);
      });
    }
    paintAt(at.x, at.y, () => {
      if (at.pressed) pen.scale(0.78, 0.78);
      recipe.halo(pen, effects, { energy, turn: travelled / 60 });
    });
    request = motes.length > 0 || energy > 0 ? requestAnimationFrame(frame) : 0;
  }

  return {
    follow(next) {
      const from = pointer ?? next;
      const [dx, dy] = [next.x - from.x, next.y - from.y];
      const distance = Math.hypot(dx, dy);
      const due =
        Math.floor((travelled + distance) / recipe.spacing) - Math.floor(travelled / recipe.spacing);
      const count = Math.min(due, MOST_MOTES_A_MOVE);
      for (let n = 1; n <= count; n++)
        addMote(from.x + (dx * n) / count, from.y + (dy * n) / count, Math.atan2(dy, dx), 1);
      if (next.pressed && !from.pressed) {
        for (let n = 0; n < (recipe.scatter ? MOTES_A_CLICK : 1); n++) addMote(next.x, next.y, n, 2.5);
      }
      travelled += distance;
      pointer = next;
      energy = 1;
      if (request) return;
      lastFrame = performance.now();
      request = requestAnimationFrame(frame);
    },
    clear() {
      if (!pointer) return;
      cancelAnimationFrame(request);
      request = 0;
      pointer = undefined;
      motes = [];
      wipe();
    },
  };
}
