/** `JSON.parse` reads any depth, but `JSON.stringify` and other recursive code overflow the stack a few thousand deep. */
const MAX_NESTING = 500;

export function isTooDeep(value: unknown, remaining = MAX_NESTING): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return remaining === 0 || Object.values(value).some((child) => isTooDeep(child, remaining - 1));
}
