/** The SVG markup of each Dashicon whose name starts with one letter, on a 20 px grid. */
export type DashiconShard = Record<string, string>;

/** Fetches it from beside the scripts. The build for bundlers swaps this for `embed/packed/dashicon-shard.ts`. */
export async function fetchShard(letter: string): Promise<DashiconShard> {
  return (await fetch(new URL(`dashicons-${letter}.json`, import.meta.url))).json();
}
