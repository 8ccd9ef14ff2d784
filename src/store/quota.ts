/** What all of one bundle's records may cost together. */
export const QUOTA_BYTES = 10 * 2 ** 20;

export function recordSize(key: string, text: string | undefined): number {
  return text === undefined ? 0 : key.length + text.length;
}
