import { sizePreset } from '../../sdk/size-preset.ts';
import { type CardWithWidget, clampSize } from '../cards/geometry.ts';
import type { Size } from '../geometry.ts';

export const PRESETS = ['Small', 'Medium', 'Large'] as const;

type Preset = (typeof PRESETS)[number];

const SIZES: Record<Preset, Size> = {
  Small: { width: 168, height: 168 },
  Medium: { width: 360, height: 168 },
  Large: { width: 360, height: 360 },
};

/**
 * Returns a preset's size within a widget's limits. The widget's default size replaces the preset whose range
 * it is in.
 */
export function getPresetSize(preset: Preset, widget: CardWithWidget['widget']): Size {
  const defaultSize = { width: widget.size.defaultWidth, height: widget.size.defaultHeight };
  return sizePreset(defaultSize.width, defaultSize.height) === preset.toLowerCase()
    ? defaultSize
    : clampSize(SIZES[preset], widget);
}
