// What follows an extension to its new name.
import { tryOrUndefined } from '../../common/errors.ts';
import type { Extension } from '../../protocol/extensions.ts';
import type { Database } from '../database/database.ts';
import { moveFolder } from '../files/files.ts';
import { resolveHomePath } from '../files/paths.ts';
import { getFolder } from './config-files.ts';
import type { ExtensionRow } from './rows.ts';

/** Returns the definition, with a job's `prompt_file` pointing into the folder of its new name. */
export function movePromptFile(row: ExtensionRow, next: Extension): Extension['definition'] {
  const { definition } = next;
  const { prompt_file } = definition;
  if (row.type !== 'job' || row.name === next.name || typeof prompt_file !== 'string') return definition;
  const from = `${getFolder(row)}/`;
  const path = tryOrUndefined(() => resolveHomePath(prompt_file));
  if (!path?.startsWith(from)) return definition;
  return { ...definition, prompt_file: `${getFolder(next)}/${path.slice(from.length)}` };
}

export async function followRename(trx: Database, row: ExtensionRow, name: string): Promise<void> {
  const { user_id, type } = row;
  const [from, to] = [getFolder(row), getFolder({ type, name })];
  if (from && to) await moveFolder(trx, user_id, from, to);
  if (type !== 'agent') return;
  for (const table of ['threads', 'turns'] as const) {
    const query = trx.updateTable(table).set({ agent_id: name });
    await query.where((where) => where.and({ user_id, agent_id: row.name })).execute();
  }
  const made = trx.updateTable('extensions').set({ owner_agent_id: name });
  await made.where((where) => where.and({ user_id, owner_agent_id: row.name })).execute();
}
