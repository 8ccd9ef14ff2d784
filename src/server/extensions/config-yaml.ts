// The YAML text of a config file. The library is slow, so these run in the worker thread.
import { isDeepStrictEqual } from 'node:util';
import { DeskshopError, errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import { parseYaml, stringify, toJson } from '../../common/parsing/yaml.ts';
import { isTooDeep } from '../nesting.ts';

export type Config = Record<string, unknown>;

const MAX_CONFIG_KIB = 256;
const MAX_DEPTH = 50;

export function parseYamlConfig(text: string, path: string): Config {
  if (Buffer.byteLength(text) > MAX_CONFIG_KIB * 1024)
    throw new DeskshopError(
      'too_large',
      `${path} is over ${MAX_CONFIG_KIB} KiB. Put long texts in files of their own.`,
    );
  let config: unknown;
  try {
    config = toJson(parseYaml(text)) ?? {};
  } catch (error) {
    const [problem] = errorMessage(error).split('\n');
    throw new DeskshopError('invalid_arguments', `${path} is not valid YAML: ${problem}.`);
  }
  if (isTooDeep(config, MAX_DEPTH))
    throw new DeskshopError('invalid_arguments', `${path} nests more than ${MAX_DEPTH} deep. Flatten it.`);
  if (isRecord(config)) return config;
  throw new DeskshopError('invalid_arguments', `${path} must have keys and values, as in "model: haiku".`);
}

export function formatYamlConfig(config: Config): string {
  return stringify(config);
}

/** Changes a text that says `before` to say `after`, and keeps its comments. Returns `undefined` if it cannot. */
export function editYamlConfig(text: string, before: Config, after: Config): string | undefined {
  return tryOrUndefined(() => {
    const document = parseYaml(text);
    for (const key of Object.keys(before)) {
      if (!Object.hasOwn(after, key)) document.delete(key);
      else if (!isDeepStrictEqual(after[key], before[key])) document.set(key, after[key]);
    }
    const edited = document.toString();
    // An anchor carries an edit to other keys.
    return isDeepStrictEqual(parseYamlConfig(edited, ''), after) ? edited : undefined;
  });
}
