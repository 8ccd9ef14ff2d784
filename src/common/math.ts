/** As in CSS, `min` wins where it is above `max`. */
export function clamp(value: number, min: number, max = Number.POSITIVE_INFINITY): number {
  return Math.max(min, Math.min(value, max));
}
