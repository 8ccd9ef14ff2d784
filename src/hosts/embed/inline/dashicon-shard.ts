import type { DashiconShard } from '../../../ui/dashicon-shard.ts';

/** Returns all the icons from one module, because not all bundlers copy a file that is loaded by URL. */
export async function fetchShard(): Promise<DashiconShard> {
  return (await import('inline:dashicons')).default;
}
