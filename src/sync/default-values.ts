import { sha256Hex } from '../catalog/digest.ts';
import type { Database } from '../store/database.ts';

const VERSION = 1;
const DEFAULTS_PREFIX = 'defaults/';

function hashValues(values: Iterable<[key: string, text: string]>): Promise<string> {
  const sorted = [...values].sort(([a], [b]) => (a < b ? -1 : 1));
  return sha256Hex(new TextEncoder().encode(JSON.stringify(sorted)));
}

/** Records what a widget saved by itself when it first started, so that a sign-in can tell an untouched card. */
export async function recordDefaults(
  database: Database,
  cardId: string,
  values: [string, string][],
): Promise<void> {
  await database.write([[DEFAULTS_PREFIX + cardId, { v: VERSION, hash: await hashValues(values) }]]);
}

export async function areDefaults(
  database: Database,
  cardId: string,
  values: [string, string][],
): Promise<boolean> {
  const { v, hash } = Object(await database.get(DEFAULTS_PREFIX + cardId));
  return v === VERSION && hash === (await hashValues(values));
}
