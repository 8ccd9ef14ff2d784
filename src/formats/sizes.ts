import type { SizeLimits } from '../bundle/bundle.ts';
import { clamp } from '../common/math.ts';

type Range = [min: number, initial: number, max: number | undefined];

/** Zero counts as unset. The default minimum is lowered if the manifest sets a smaller size. */
function resolveRange(
  [min, initial, max]: Partial<Range>,
  defaultMin: number,
  defaultInitial: number,
): Range {
  const lower = Math.round(min || Math.min(defaultMin, initial || defaultMin, max || defaultMin));
  const upper = max ? Math.max(lower, Math.round(max)) : undefined;
  return [lower, clamp(Math.round(initial || defaultInitial), lower, upper), upper];
}

/** Fills in what a manifest leaves out, so that min ≤ default ≤ max. */
export function resolveSizeLimits(
  declared: Partial<SizeLimits>,
  defaults = { width: 280, height: 180 },
): SizeLimits {
  const widths = resolveRange(
    [declared.minWidth, declared.defaultWidth, declared.maxWidth],
    180,
    defaults.width,
  );
  const heights = resolveRange(
    [declared.minHeight, declared.defaultHeight, declared.maxHeight],
    120,
    defaults.height,
  );
  return {
    minWidth: widths[0],
    minHeight: heights[0],
    defaultWidth: widths[1],
    defaultHeight: heights[1],
    ...(widths[2] && { maxWidth: widths[2] }),
    ...(heights[2] && { maxHeight: heights[2] }),
  };
}
