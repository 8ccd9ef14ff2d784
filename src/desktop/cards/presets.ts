import { type Size, type Tile, withinBounds } from './geometry.ts';

export const PRESETS = ['Small', 'Medium', 'Large'] as const;

export type Preset = (typeof PRESETS)[number];

/** A widget is told that it is small below this width, and otherwise medium below this height. */
const SMALL_BELOW = 220;
const MEDIUM_BELOW = 260;

/** The nearest that a widget's bounds come to a preset. Its default height stands in for the preset that it fits. */
export function presetSize(preset: Preset, widget: Tile['widget']): Size {
  const { defaultWidth, defaultHeight } = widget.size;
  const wide = defaultWidth >= SMALL_BELOW;
  const sizes = {
    Small: { width: 168, height: 168 },
    Medium: { width: 360, height: wide && defaultHeight < MEDIUM_BELOW ? defaultHeight : 168 },
    Large: { width: 360, height: Math.max(360, defaultHeight) },
  };
  return withinBounds(sizes[preset], widget);
}
