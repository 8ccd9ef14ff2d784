import type { WidgetSize } from './context.ts';

/** Returns the preset for a size. `ctx.size` and the card's menu both use it, so they agree. */
export function sizePreset(width: number, height: number): WidgetSize['preset'] {
  return width < 220 ? 'small' : height < 260 ? 'medium' : 'large';
}
