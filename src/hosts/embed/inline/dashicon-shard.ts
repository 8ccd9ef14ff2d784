import type { DashiconShard } from '../../../ui/dashicon-shard.ts';

/** Gives every letter's icons, from a module, since bundlers copy no file that is only named by an address. */
export async function fetchShard(): Promise<DashiconShard> {
  return (await import('packed:dashicons')).default;
}
