import * as z from 'zod';
import { DeskshopError } from '../../../common/errors.ts';
import { EXTENSION_TYPES, type Extension, extensionNameSchema } from '../../../protocol/extensions.ts';
import { getConfigPath, getFolder } from '../../extensions/config-files.ts';
import { findExtension, listExtensions } from '../../extensions/read.ts';
import { listFiles, missingFileError, readText } from '../../files/files.ts';
import { resolveInside } from '../../files/paths.ts';
import { hideSecrets, MAX_DATA_LENGTH } from '../data.ts';
import { defineTool, type Tool, type ToolScope } from './tool.ts';

export const recordKeys = { type: z.enum(EXTENSION_TYPES), name: extensionNameSchema };
export type RecordName = Pick<Extension, 'type' | 'name'>;

const PART_LENGTH = MAX_DATA_LENGTH - 1000;
const offsetSchema = z.int().min(0).default(0).describe('Where to go on reading');

export async function requireRecord(
  { context, user }: ToolScope,
  { type, name }: RecordName,
): Promise<Extension> {
  const record = await findExtension(context, user.id, type, name);
  if (record) return record;
  throw new DeskshopError('not_found', `There is no ${type} "${name}". list_extensions has the names.`);
}

/** Returns a file's path in the account. Config files are out of reach, because they change their record. */
export function resolveFile(record: RecordName, path: string): string {
  const folder = getFolder(record);
  if (!folder) throw new DeskshopError('invalid_arguments', `A ${record.type} has no files.`);
  const resolved = resolveInside(folder, path);
  if (resolved.toLowerCase() !== getConfigPath(record)) return resolved;
  throw new DeskshopError('forbidden', `Agents cannot use ${path}. Its keys are those of the definition.`);
}

/** Returns the record as the model may see it. Only these types tend to have secrets pasted into them. */
export function hideRecordSecrets(record: Extension): Extension {
  if (!['integration', 'control', 'job'].includes(record.type)) return record;
  const { definition, trigger_def } = record;
  return { ...record, ...(hideSecrets({ definition, trigger_def }) as Pick<Extension, 'definition'>) };
}

function readPart(text: string, offset: number): string {
  const end = offset + PART_LENGTH;
  return text.slice(offset, end) + (end < text.length ? `\n[There is more at offset ${end}.]` : '');
}

export function createReadingTools(scope: ToolScope): Tool[] {
  const { context, user } = scope;
  return [
    defineTool(
      'list_extensions',
      "Lists the user's extensions.",
      z.object({ type: recordKeys.type.optional(), offset: offsetSchema }),
      async ({ type, offset }, step) => {
        step.show({ title: 'List extensions' });
        const lines = (await listExtensions(context, user.id, type && { type })).map(
          (each) =>
            `${each.type} ${each.name} (${each.enabled ? 'enabled' : 'disabled'}): ${each.description}`,
        );
        return readPart(lines.join('\n'), offset) || 'There are none.';
      },
    ),
    defineTool(
      'get_extension',
      "Reads an extension's record, and lists its files.",
      z.object({ ...recordKeys, offset: offsetSchema }),
      async (input, step) => {
        step.show({ title: `Read the ${input.type} “${input.name}”` });
        const record = await requireRecord(scope, input);
        const folder = getFolder(record) ?? '';
        const stored = folder ? await listFiles(context.db, user.id, folder) : [];
        const files = stored.map(({ path }) => path.slice(folder.length + 1));
        return readPart(JSON.stringify({ files, ...hideRecordSecrets(record) }), input.offset);
      },
    ),
    defineTool(
      'read_file',
      "Reads one of an extension's files.",
      z.object({ ...recordKeys, path: z.string(), offset: offsetSchema }),
      async (input, step) => {
        step.show({ title: `Read ${input.path} of “${input.name}”` });
        const path = resolveFile(await requireRecord(scope, input), input.path);
        const text = await readText(context.db, user.id, path);
        if (text === undefined) throw missingFileError(path);
        return readPart(text, input.offset);
      },
    ),
  ];
}
