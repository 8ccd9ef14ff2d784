/** Returns how much of its bundle's quota a stored value uses. The page and the frame must agree on this. */
export function recordSize(key: string, text: string | null | undefined): number {
  return typeof text === 'string' ? key.length + text.length : 0;
}
