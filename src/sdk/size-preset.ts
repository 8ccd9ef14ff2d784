import type { WidgetSize } from './context.ts';

/** The preset that a size counts as, in `ctx.size` and in a card's menu alike. */
export function sizePreset(width: number, height: number): WidgetSize['preset'] {
  return width < 220 ? 'small' : height < 260 ? 'medium' : 'large';
}
