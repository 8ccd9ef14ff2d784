/** What all of one bundle's records may cost together. */
export const QUOTA = 10 * 2 ** 20;

export function cost(key: string, text: string | undefined): number {
  return text === undefined ? 0 : key.length + text.length;
}
