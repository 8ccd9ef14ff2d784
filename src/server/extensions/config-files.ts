// Agents and jobs have a YAML file beside their record. Writing either one updates the other.
import { setImmediate } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import type { Extension, ExtensionType } from '../../protocol/extensions.ts';
import type { ServerContext } from '../context.ts';
import type { Database } from '../database/database.ts';
import { putFile, readText } from '../files/files.ts';
import { isTooDeep } from '../nesting.ts';
import { runWithTimeLimit } from '../time-limit.ts';
import type { Content } from './rows.ts';
import { validateContent } from './validate.ts';

type Named = Pick<Extension, 'type' | 'name'>;
type Config = Record<string, unknown>;

/** The parser is slow, and holds up every other request. */
const MAX_CONFIG_KIB = 256;
const MAX_DEPTH = 50;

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

export async function parseConfig(text: string, path: string): Promise<Config> {
  if (Buffer.byteLength(text) > MAX_CONFIG_KIB * 1024)
    throw new DeskshopError(
      'too_large',
      `${path} is over ${MAX_CONFIG_KIB} KiB. Put long texts in files of their own.`,
    );
  const { parseYaml, toJson } = await import('../../common/parsing/yaml.ts');
  // One request may read thousands of files, so the others get a turn before each.
  await setImmediate();
  let config: unknown;
  try {
    config = runWithTimeLimit(path, () => toJson(parseYaml(text)) ?? {});
  } catch (error) {
    if (error instanceof DeskshopError) throw error;
    const [problem] = errorMessage(error).split('\n');
    throw new DeskshopError('invalid_arguments', `${path} is not valid YAML: ${problem}.`);
  }
  if (isTooDeep(config, MAX_DEPTH))
    throw new DeskshopError('invalid_arguments', `${path} nests more than ${MAX_DEPTH} deep. Flatten it.`);
  if (isRecord(config)) return config;
  throw new DeskshopError('invalid_arguments', `${path} must have keys and values, as in "model: haiku".`);
}

export async function formatConfig(config: Config): Promise<string> {
  const { stringify } = await import('../../common/parsing/yaml.ts');
  return runWithTimeLimit('The config', () => stringify(config));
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
  const read = (yaml: string): Promise<Config | undefined> => parseConfig(yaml, path).catch(() => undefined);
  const before = await read(text);
  // A file that someone is in the middle of fixing is theirs to finish.
  if (!before) return;
  const wanted: Config = { ...toConfig(extension), name: extension.name, enabled: before.enabled };
  const after = Object.fromEntries(Object.entries(wanted).filter(([key]) => Object.hasOwn(before, key)));
  if (isDeepStrictEqual(before, after)) return;
  const { parseYaml } = await import('../../common/parsing/yaml.ts');
  const edit = (): string => {
    const document = parseYaml(text);
    for (const key of Object.keys(before)) {
      if (!Object.hasOwn(after, key)) document.delete(key);
      else if (!isDeepStrictEqual(after[key], before[key])) document.set(key, after[key]);
    }
    return document.toString();
  };
  // An anchor carries an edit to other keys. Such a file is written anew, which loses its comments.
  const edited = tryOrUndefined(() => runWithTimeLimit(path, edit)) ?? '';
  const isRight = isDeepStrictEqual(await read(edited), after);
  await putFile(context, trx, userId, path, isRight ? edited : await formatConfig(after));
}
