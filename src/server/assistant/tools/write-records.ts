// The tools that change records. Whatever they are told, nothing that they touch ends up enabled.

import * as z from 'zod';
import type { Files } from '../../../bundle/bundle.ts';
import { DeskshopError } from '../../../common/errors.ts';
import { encodeUtf8 } from '../../../common/text.ts';
import { type Extension, newExtensionSchema } from '../../../protocol/extensions.ts';
import { getFolder } from '../../extensions/config-files.ts';
import { editExtensions } from '../../extensions/lock.ts';
import { findExtension, requireExtension } from '../../extensions/read.ts';
import { validateContent } from '../../extensions/validate.ts';
import {
  announceExtension,
  createExtension,
  deleteExtension,
  updateExtension,
} from '../../extensions/write.ts';
import { putFile, readFolder } from '../../files/files.ts';
import { runInWorker } from '../../worker/client.ts';
import { describeDefinitions } from './describe-types.ts';
import {
  hideRecordSecrets,
  type RecordName,
  recordKeys,
  requireRecord,
  resolveFile,
} from './read-records.ts';
import { defineTool, type Step, type Tool, type ToolScope } from './tool.ts';
import { WIDGET_CONTRACT } from './widget-contract.ts';
import {
  assertChangeable,
  assertNoCredential,
  assertNoOtherPrompt,
  assertNoTier,
  assertUnchanged,
  refuse,
} from './write-rules.ts';

const { description, definition } = newExtensionSchema.shape;
/** Models often give a manifest as an object. */
const contentSchema = z.preprocess(
  (value) => (value && typeof value === 'object' ? JSON.stringify(value, null, 2) : value),
  z.string(),
);
const MAX_FILES = 200;
const filesSchema = z
  .record(z.string(), contentSchema)
  .refine((files) => Object.keys(files).length <= MAX_FILES, `Give up to ${MAX_FILES} files at a time`)
  .describe("Each file's whole text, by its path");
const createSchema = z.object({ ...recordKeys, description, definition, files: filesSchema.default({}) });
const updateSchema = createSchema.partial({ description: true, definition: true }).extend({
  delete_files: z.array(z.string()).default([]),
});

const widgetSchema = z.object({
  name: recordKeys.name,
  description,
  files: filesSchema.refine((files) => Object.keys(files).length > 0, 'Give manifest.json and widget.js'),
});

const CREATE_DESCRIPTION =
  "Creates an extension, which starts disabled. Your instructions have each type's definition. For a widget with code, use create_widget.";
const CREATE_MANUAL = `The definition of each type of extension:\n${describeDefinitions()}`;
const WIDGET_DESCRIPTION =
  'Writes a widget: a card on the desktop with code of its own. Your instructions describe its files. They are validated, so fix any error and call again. Revise it later with update_extension.';

const toLabel = ({ type, name }: RecordName): string => `the ${type} “${name}”`;

const toRelativePath = (record: RecordName, path: string): string =>
  resolveFile(record, path).slice(`${getFolder(record)}/`.length);

function toFiles(record: RecordName, texts: Record<string, string>): Files {
  return new Map(
    Object.entries(texts).map(([path, text]) => [toRelativePath(record, path), encodeUtf8(text)]),
  );
}

export function createWritingTools(scope: ToolScope): Tool[] {
  const { context, user, agent } = scope;
  /** The records of this turn. They hold nothing of the user's, so the agent may correct them without asking. */
  const drafts = new Set<string>();

  async function readOwnFiles(record: RecordName): Promise<Files> {
    const folder = getFolder(record);
    return folder ? readFolder(context.db, user.id, folder) : new Map();
  }

  const checkFiles = async ({ type, name }: RecordName, files: Files): Promise<string[]> =>
    type === 'widget' && files.size > 0 ? runInWorker("The widget's code", 'checkWidget', [name, files]) : [];

  function report({ id, type, name }: Extension, step: Step, warnings: string[]): string {
    step.show({ made: { id, type, name } });
    return [`Saved the ${type} "${name}". It is disabled until the user enables it.`, ...warnings].join('\n');
  }

  async function create(input: z.output<typeof createSchema>, step: Step): Promise<string> {
    const { files: texts, ...fields } = input;
    step.show({ title: `Create ${toLabel(input)}` });
    assertNoCredential(input);
    assertNoTier(input);
    if (await findExtension(context, user.id, input.type, input.name))
      throw new DeskshopError(
        'conflict',
        `That ${input.type} exists. Use update_extension, or another name.`,
      );
    if ((await readOwnFiles(input)).size > 0)
      throw new DeskshopError(
        'conflict',
        `${getFolder(input)} has the user's files in it. Use another name.`,
      );
    const files = toFiles(input, texts);
    await assertNoOtherPrompt(scope, input, [...files.keys()]);
    const warnings = await checkFiles(input, files);
    const origin = { source: 'agent', owner_agent_id: agent.name, enabled: false } as const;
    const created = await createExtension(context, user.id, { ...fields, ...origin }, files);
    drafts.add(created.id);
    return report(created, step, warnings);
  }

  async function update(input: z.output<typeof updateSchema>, step: Step): Promise<string> {
    step.show({ title: `Change ${toLabel(input)}` });
    const record = await requireRecord(scope, input);
    const { description = record.description, definition = record.definition } = input;
    assertChangeable(record);
    assertNoCredential({ ...record, definition });
    const isDraft = drafts.has(record.id) && !record.enabled;
    if (input.definition && !isDraft && JSON.stringify(hideRecordSecrets(record)) !== JSON.stringify(record))
      throw refuse('This definition seems to hold a secret, so only the user can change it.');
    await validateContent({ ...record, description, definition });
    const written = toFiles(record, input.files);
    const deleted = input.delete_files.map((path) => toRelativePath(record, path));
    await assertNoOtherPrompt(scope, record, [...written.keys(), ...deleted]);
    const kept = [...(await readOwnFiles(record))].filter(([path]) => !deleted.includes(path));
    const warnings = await checkFiles(record, new Map([...kept, ...written]));
    if (!isDraft)
      await step.confirm(
        `Change ${toLabel(record)}?${record.enabled ? ' It will be disabled until you enable it again.' : ''}`,
      );
    const updated = await updateExtension(context, user.id, record.id, (current) => {
      assertUnchanged(record, current);
      return { description, definition, enabled: false };
    });
    await editExtensions(context.db, user.id, async (trx) => {
      assertUnchanged(updated, await requireExtension(trx, user.id, record.id));
      const toPath = (path: string): string => `${getFolder(record)}/${path}`;
      const files = trx.deleteFrom('account_files').where('user_id', '=', user.id);
      for (const path of deleted) await files.where('path', '=', toPath(path)).execute();
      for (const [path, bytes] of written) await putFile(context, trx, user.id, toPath(path), bytes);
    });
    announceExtension(context, user.id, updated);
    return report(updated, step, warnings);
  }

  async function remove(input: RecordName, step: Step): Promise<string> {
    step.show({ title: `Delete ${toLabel(input)}` });
    const record = await requireRecord(scope, input);
    assertChangeable(record);
    await assertNoOtherPrompt(scope, record, [...(await readOwnFiles(record)).keys()]);
    await step.confirm(
      `Delete ${toLabel(record)}${getFolder(record) ? ' and its files' : ''}? This cannot be undone.`,
    );
    assertUnchanged(record, await requireExtension(context.db, user.id, record.id));
    await deleteExtension(context, user.id, record.id);
    return 'Deleted.';
  }

  return [
    { ...defineTool('create_extension', CREATE_DESCRIPTION, createSchema, create), manual: CREATE_MANUAL },
    {
      ...defineTool('create_widget', WIDGET_DESCRIPTION, widgetSchema, (input, step) =>
        create({ ...input, type: 'widget', definition: {} }, step),
      ),
      manual: WIDGET_CONTRACT,
    },
    defineTool(
      'update_extension',
      'Changes an extension or its files, and leaves it disabled. A definition is replaced whole, so read it first.',
      updateSchema,
      update,
    ),
    defineTool('delete_extension', 'Deletes an extension and its files.', z.object(recordKeys), remove),
  ];
}
