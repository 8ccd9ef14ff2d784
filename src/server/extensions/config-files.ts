// Agents and jobs have a YAML file beside their record. Writing either one updates the other.
import { isDeepStrictEqual } from 'node:util';
import type { Extension, ExtensionType } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { putFile, readText } from '../files/files.ts';
import { runInWorker } from '../worker/client.ts';
import type { Config } from './config-yaml.ts';
import type { Content } from './rows.ts';
import { validateContent } from './validate.ts';

type Named = Pick<Extension, 'type' | 'name'>;

const FOLDERS: Partial<Record<ExtensionType, string>> = {
  agent: 'agents',
  job: 'jobs',
  app: 'apps',
  widget: 'widgets',
  renderer: 'renderers',
};
const CONFIG_FILES: Partial<Record<ExtensionType, string>> = {
  agent: 'daemion.yaml',
  job: 'job.yaml',
};

/** Returns the folder of an extension's files, if its type has any. */
export function getFolder({ type, name }: Named): string | undefined {
  return FOLDERS[type] && `${FOLDERS[type]}/${name}`;
}

export function getConfigPath(extension: Named): string | undefined {
  const file = CONFIG_FILES[extension.type];
  return file && `${getFolder(extension)}/${file}`;
}

/** Returns the agent or job whose YAML file this is. */
export function findConfigOwner(path: string): Named | undefined {
  const name = path.split('/')[1] ?? '';
  const candidates = (Object.keys(CONFIG_FILES) as ExtensionType[]).map((type) => ({ type, name }));
  return candidates.find((each) => getConfigPath(each) === path);
}

export function parseConfig(text: string, path: string): Promise<Config> {
  return runInWorker(path, 'parseYamlConfig', [text, path]);
}

export function formatConfig(config: Config): Promise<string> {
  return runInWorker('The config', 'formatYamlConfig', [config]);
}

/** Returns what the file of an extension would say, where it has none of its own. */
export function toConfig({ description, definition, trigger_def }: Content): Config {
  return { description, ...definition, ...(trigger_def && { trigger: trigger_def }) };
}

/** A file's keys replace those of the definition, and the rest stay. It cannot rename or enable a record. */
export async function mergeConfig<T extends Named & Content>(extension: T, config: Config): Promise<T> {
  const { name: _name, enabled: _enabled, description, trigger, ...keys } = config;
  // The trigger stays where the record has it, because `trigger_def` would hide later edits of the definition's.
  const isInDefinition = Boolean(trigger && !extension.trigger_def && extension.definition.trigger);
  const merged = {
    ...extension,
    description: description ?? extension.description,
    definition: { ...extension.definition, ...keys, ...(isInDefinition && { trigger }) },
    trigger_def: isInDefinition ? null : (trigger ?? extension.trigger_def),
  };
  await validateContent(merged);
  return merged;
}

export async function applyConfigFile<T extends Named & Content>(
  db: Database,
  userId: string,
  extension: T,
): Promise<T> {
  const path = getConfigPath(extension);
  const text = path && (await readText(db, userId, path));
  return path && text ? mergeConfig(extension, await parseConfig(text, path)) : extension;
}

/** Makes a stored file agree with its record, so that `/reseed` does not undo a change. Comments are kept. */
export async function updateConfigFile(
  context: ServerContext,
  trx: Database,
  userId: string,
  extension: Named & Content,
): Promise<void> {
  const path = getConfigPath(extension);
  const text = path && (await readText(trx, userId, path));
  if (!path || !text) return;
  const before = await parseConfig(text, path).catch(() => undefined);
  // A file that someone is in the middle of fixing is theirs to finish.
  if (!before) return;
  const wanted: Config = { ...toConfig(extension), name: extension.name, enabled: before.enabled };
  const after = Object.fromEntries(Object.entries(wanted).filter(([key]) => Object.hasOwn(before, key)));
  if (isDeepStrictEqual(before, after)) return;
  const edited = await runInWorker(path, 'editYamlConfig', [text, before, after]).catch(() => undefined);
  // A file that cannot be edited is written anew, which loses its comments.
  await putFile(context, trx, userId, path, edited ?? (await formatConfig(after)));
}
