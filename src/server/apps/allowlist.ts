import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseOrigin } from '../../formats/access.ts';
import type { ServerContext } from '../context.ts';
import { readText, toText } from '../files/files.ts';

export const ALLOWLIST_PATH = 'data/.proxy-allowlist';

/** Returns the origins in the account's own list, and in the data folder's, which holds for every account. */
export async function readAllowlist({ db, config }: ServerContext, userId: string): Promise<string[]> {
  const own = await readText(db, userId, ALLOWLIST_PATH);
  const common = await readFile(join(config.dataDir, '.proxy-allowlist')).then(toText, () => '');
  const lines = `${own ?? ''}\n${common}`.split(/[\r\n]/).map((line) => line.trim());
  return [
    ...new Set(lines.filter((line) => /^https:/i.test(line)).flatMap((line) => parseOrigin(line) ?? [])),
  ];
}
