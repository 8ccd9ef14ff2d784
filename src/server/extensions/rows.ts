// How an extension becomes a row, and a row an extension.

import { randomId } from '../../common/random-id.ts';
import type { Extension } from '../../protocol/extensions.ts';
import type { Database, Tables } from '../database/database.ts';
import { readNextPosition } from '../database/position.ts';
import { BUILT_INS } from './built-ins.ts';

export type ExtensionRow = Tables['extensions'];
export type Content = Pick<Extension, 'description' | 'definition' | 'trigger_def'>;

export function toExtension(row: ExtensionRow): Extension {
  const { id, type, name, source, owner_agent_id, state_json } = row;
  const content: Content = JSON.parse(row.content_json);
  return {
    id,
    type,
    name,
    ...content,
    source,
    owner_agent_id,
    enabled: row.enabled === 1,
    essential:
      source === 'built-in' &&
      BUILT_INS.some((each) => each.essential && each.type === type && each.name === name),
    ...(state_json && { state: JSON.parse(state_json) }),
    created_at: new Date(row.created_at).toISOString(),
    updated_at: new Date(row.updated_at).toISOString(),
  };
}

export function toContentJson({ description, definition, trigger_def }: Content): string {
  return JSON.stringify({ description, definition, trigger_def });
}

/** Returns the fields that the server gives a new row. The caller holds the account's lock. */
export async function createRowFields(
  trx: Database,
  userId: string,
  now: number,
): Promise<Pick<ExtensionRow, 'id' | 'user_id' | 'position' | 'state_json' | 'created_at' | 'updated_at'>> {
  const position = await readNextPosition(trx, 'extensions', userId);
  return {
    id: `ext_${randomId()}`,
    user_id: userId,
    position,
    state_json: null,
    created_at: now,
    updated_at: now,
  };
}
