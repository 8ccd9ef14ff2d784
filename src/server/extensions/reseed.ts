import { DeskshopError } from '../../common/errors.ts';
import { type ExtensionType, newExtensionSchema } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import { listFiles, readText } from '../files/files.ts';
import { validate } from '../http/body.ts';
import { findConfigOwner, mergeConfig, parseConfig } from './config-files.ts';
import { findExtension } from './read.ts';
import { seedBuiltIns } from './seed.ts';
import { createExtension, writeConfigFile } from './write.ts';

interface ReseedResult {
  synced: string[];
  /** The files that were left out, each with the reason. */
  errors: { path: string; error: string }[];
}

/**
 * Restores the built-ins, and makes the records of agents and jobs agree with their YAML files. A model may have
 * written the one at `proposedPath`, so a record that is made of it starts disabled.
 */
export async function reseed(
  context: ServerContext,
  userId: string,
  proposedPath?: string,
): Promise<ReseedResult> {
  await seedBuiltIns(context, userId);
  const result: ReseedResult = { synced: [], errors: [] };
  for (const { path } of await listFiles(context.db, userId, '')) {
    const owner = findConfigOwner(path);
    if (!owner) continue;
    try {
      await syncFile(context, userId, owner, path, path !== proposedPath);
      result.synced.push(path);
    } catch (error) {
      if (!(error instanceof DeskshopError)) throw error;
      result.errors.push({ path, error: error.message });
    }
  }
  return result;
}

async function syncFile(
  context: ServerContext,
  userId: string,
  { type, name }: { type: ExtensionType; name: string },
  path: string,
  mayEnable: boolean,
): Promise<unknown> {
  const text = (await readText(context.db, userId, path)) ?? '';
  const existing = await findExtension(context, userId, type, name);
  if (existing) return writeConfigFile(context, userId, existing.id, text);
  const config = await parseConfig(text, path);
  const fields = await mergeConfig(
    { type, name, description: '', definition: {}, trigger_def: null },
    config,
  );
  const enabled = mayEnable && (config.enabled ?? type === 'agent');
  return createExtension(context, userId, validate(newExtensionSchema, { ...fields, enabled }, 'body'));
}
