import type { CursorSetManifest } from '../../bundle/bundle.ts';
import type { Pointer } from '../../registry/types.ts';
import { getRecipe, type Recipe } from './recipes.ts';

interface Trail {
  follow(pointer: Pointer): void;
  /** Clears the canvas and stops drawing until the pointer next moves. */
  clear(): void;
}

interface Particle {
  x: number;
  y: number;
  /** In pixels per second. */
  vx: number;
  vy: number;
  angle: number;
  /** From 0.6 to 1.4. */
  scale: number;
  /** The particle's age in seconds. */
  age: number;
  color: string;
}

const MAX_PARTICLES = 90;
const PARTICLES_PER_CLICK = 8;
const MAX_PARTICLES_PER_MOVE = 12;
const MAX_PIXEL_RATIO = 2;

/**
 * Draws a recipe around the pointer. Animation frames are requested only until the last particle has faded.
 */
export function createTrail(context: CanvasRenderingContext2D, effects: CursorSetManifest['effects']): Trail {
  const recipe: Recipe = getRecipe(effects.recipe);
  const colors = recipe.colors.map((name) => effects[name]);
  let pointer: Pointer | undefined;
  let particles: Particle[] = [];
  let travelled = 0;
  let emittedCount = 0;
  /** This is 1 while the pointer moves, and falls to 0 after it stops. */
  let energy = 0;
  let frameRequest = 0;
  let lastFrameTime = 0;

  function addParticle(x: number, y: number, heading: number, boost: number): void {
    const direction = Math.random() * Math.PI * 2;
    const speed = recipe.scatter * boost * (0.3 + Math.random() * 0.7);
    particles.push({
      x,
      y,
      vx: Math.cos(direction) * speed,
      vy: Math.sin(direction) * speed,
      angle: recipe.spin ? direction : heading,
      scale: recipe.scatter ? 0.6 + Math.random() * 0.8 : 1,
      age: 0,
      color: colors[emittedCount++ % colors.length] ?? effects.accent,
    });
    if (particles.length > MAX_PARTICLES) particles.shift();
  }

  function move(particle: Particle, seconds: number, to: Pointer): void {
    const pull = recipe.pull ?? 0;
    const drag = Math.exp(-2.5 * seconds);
    particle.vx = (particle.vx + (to.x - particle.x) * pull * seconds) * drag;
    particle.vy = (particle.vy + ((to.y - particle.y) * pull + (recipe.gravity ?? 0)) * seconds) * drag;
    particle.x += particle.vx * seconds;
    particle.y += particle.vy * seconds;
    particle.angle += (recipe.spin ?? 0) * seconds;
    particle.age += seconds;
  }

  function paintAt(x: number, y: number, paint: () => void): void {
    context.save();
    context.translate(x, y);
    paint();
    context.restore();
  }

  function clearCanvas(): void {
    const { canvas } = context;
    const scale = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    const [width, height] = [Math.round(innerWidth * scale), Math.round(innerHeight * scale)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(scale, 0, 0, scale, 0, 0);
    context.clearRect(0, 0, innerWidth, innerHeight);
  }

  function drawFrame(): void {
    const position = pointer;
    if (!position) return;
    const now = performance.now();
    const seconds = Math.min((now - lastFrameTime) / 1000, 0.1);
    lastFrameTime = now;
    energy = Math.max(energy - seconds * 2.5, 0);
    for (const particle of particles) move(particle, seconds, position);
    particles = particles.filter(({ age }) => age < recipe.lifetime);

    clearCanvas();
    for (const { x, y, angle, scale, age, color } of particles) {
      paintAt(x, y, () => {
        const remaining = 1 - age / recipe.lifetime;
        Object.assign(context, {
          globalAlpha: Math.min(remaining * 1.4, 0.9),
          fillStyle: color,
          strokeStyle: color,
        });
        if (recipe.spin || recipe.aligned) context.rotate(angle);
        context.scale(scale, scale);
        recipe.drawParticle(context, remaining);
      });
    }
    paintAt(position.x, position.y, () => {
      if (position.pressed) context.scale(0.78, 0.78);
      recipe.drawHalo(context, effects, { energy, phase: travelled / 60 });
    });
    frameRequest = particles.length > 0 || energy > 0 ? requestAnimationFrame(drawFrame) : 0;
  }

  return {
    follow(next) {
      const from = pointer ?? next;
      const [dx, dy] = [next.x - from.x, next.y - from.y];
      const distance = Math.hypot(dx, dy);
      const due =
        Math.floor((travelled + distance) / recipe.spacing) - Math.floor(travelled / recipe.spacing);
      const count = Math.min(due, MAX_PARTICLES_PER_MOVE);
      for (let n = 1; n <= count; n++) {
        addParticle(from.x + (dx * n) / count, from.y + (dy * n) / count, Math.atan2(dy, dx), 1);
      }
      if (next.pressed && !from.pressed) {
        const burstCount = recipe.scatter ? PARTICLES_PER_CLICK : 1;
        for (let n = 0; n < burstCount; n++) addParticle(next.x, next.y, n, 2.5);
      }
      travelled += distance;
      pointer = next;
      energy = 1;
      if (frameRequest) return;
      lastFrameTime = performance.now();
      frameRequest = requestAnimationFrame(drawFrame);
    },
    clear() {
      if (!pointer) return;
      cancelAnimationFrame(frameRequest);
      frameRequest = 0;
      pointer = undefined;
      particles = [];
      clearCanvas();
    },
  };
}
