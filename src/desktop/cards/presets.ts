import { sizePreset } from '../../sdk/size-preset.ts';
import type { Size } from '../plane.ts';
import { type Tile, withinBounds } from './geometry.ts';

export const PRESETS = ['Small', 'Medium', 'Large'] as const;

type Preset = (typeof PRESETS)[number];

const SIZES: Record<Preset, Size> = {
  Small: { width: 168, height: 168 },
  Medium: { width: 360, height: 168 },
  Large: { width: 360, height: 360 },
};

/** The nearest that a widget's bounds come to a preset. Its default size stands in for the preset that it fits. */
export function presetSize(preset: Preset, widget: Tile['widget']): Size {
  const usual = { width: widget.size.defaultWidth, height: widget.size.defaultHeight };
  return sizePreset(usual.width, usual.height) === preset.toLowerCase()
    ? usual
    : withinBounds(SIZES[preset], widget);
}
