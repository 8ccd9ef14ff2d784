import type * as Pixi from 'pixi.js';
import type { SceneHelpers } from '../../../sdk/scene.ts';
import { computeSeason, computeTod } from './calendar.ts';

const rand = (from: number, to: number): number => from + Math.random() * (to - from);

function lerpColor(from: number, to: number, amount: number): number {
  const channel = (shift: number): number => {
    const start = (from >> shift) & 0xff;
    return Math.round(start + (((to >> shift) & 0xff) - start) * amount) << shift;
  };
  return channel(16) | channel(8) | channel(0);
}

export const helpers: SceneHelpers = {
  tau: Math.PI * 2,
  rand,
  irand: (from: number, to: number): number => Math.floor(rand(from, to)),
  choose: <T>(items: readonly T[]): T | undefined => items[Math.floor(Math.random() * items.length)],
  // Unlike our own `clamp`, ODD's lets `max` win if it is below `min`.
  clamp: (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max),
  lerpColor,
  paintVGradient(
    graphics: Pixi.Graphics,
    width: number,
    height: number,
    top: number,
    bottom: number,
    steps = 24,
  ): void {
    graphics.clear();
    for (let band = 0; band < steps; band++) {
      // Bands overlap by a pixel, so that no seam shows between them.
      graphics
        .rect(0, (band * height) / steps, width, height / steps + 1)
        .fill(lerpColor(top, bottom, band / Math.max(steps - 1, 1)));
    }
  },
  makeBloomLayer(PIXI: typeof Pixi, strength = 8): Pixi.Container {
    const layer = new PIXI.Container();
    layer.blendMode = 'add';
    layer.filters = [new PIXI.BlurFilter({ strength, quality: 2 })];
    return layer;
  },
  computeTod,
  computeSeason,
};
