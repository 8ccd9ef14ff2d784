/** The SVG markup of each Dashicon whose name starts with one letter, on a 20 px grid. */
export type DashiconShard = Record<string, string>;

/**
 * Fetches a shard from the folder that holds the scripts.
 * In `dist/library`, the file of this name in `hosts/embed/inline/` replaces this one.
 */
export async function fetchShard(letter: string): Promise<DashiconShard> {
  return (await fetch(new URL(`dashicons-${letter}.json`, import.meta.url))).json();
}
