import type { SizeLimits } from '../bundle/bundle.ts';

type Range = [min: number, initial: number, max: number | undefined];

/** Zero counts as not given. A minimum that was not given yields to the sizes that were. */
function settle([min, initial, max]: Partial<Range>, usualMin: number, usualInitial: number): Range {
  const least = Math.round(min || Math.min(usualMin, initial || usualMin, max || usualMin));
  const most = max ? Math.max(least, Math.round(max)) : undefined;
  return [least, Math.min(most ?? Infinity, Math.max(least, Math.round(initial || usualInitial))), most];
}

/** Fills in what a manifest leaves out, so that min ≤ default ≤ max. */
export function sizeLimits(given: Partial<SizeLimits>, usual = { width: 280, height: 180 }): SizeLimits {
  const widths = settle([given.minWidth, given.defaultWidth, given.maxWidth], 180, usual.width);
  const heights = settle([given.minHeight, given.defaultHeight, given.maxHeight], 120, usual.height);
  return {
    minWidth: widths[0],
    minHeight: heights[0],
    defaultWidth: widths[1],
    defaultHeight: heights[1],
    ...(widths[2] && { maxWidth: widths[2] }),
    ...(heights[2] && { maxHeight: heights[2] }),
  };
}
