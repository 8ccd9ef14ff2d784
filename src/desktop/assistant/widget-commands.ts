// Offers widgets' commands to the assistant, and runs one when the server asks this tab to.
import { type CodeManifest, type Command, hasCode } from '../../bundle/bundle.ts';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { type Field, type Form, NO_FIELDS } from '../../forms/form.ts';
import { containsSecret, getDefaultValues, isRequired } from '../../forms/values.ts';
import type { Answer, BrowserCommand } from '../../protocol/assistant.ts';
import type { ToolCall } from '../../protocol/threads.ts';
import createCommandsService from '../../services/commands/service.ts';
import type { AccountProps } from '../account/types.ts';
import type { DesktopContext } from '../context.ts';

const MAX_COMMANDS = 60;
const MAX_RESULT_LENGTH = 100_000;
const JSON_TYPES: Partial<Record<Field['type'], string>> = {
  string: 'string',
  text: 'string',
  url: 'string',
  integer: 'integer',
  number: 'number',
  duration: 'integer',
  time: 'integer',
  bool: 'boolean',
  object: 'object',
};
const UNITS: Partial<Record<Field['type'], string>> = {
  duration: 'In milliseconds',
  time: 'In milliseconds since 1970',
};

function describeField(field: Field): object {
  const { type, label, options, form } = field;
  const description = [label, field.description, UNITS[type]].filter(Boolean).join('. ');
  const item = form
    ? describeForm(form)
    : { type: JSON_TYPES[type], enum: options?.map(({ value }) => value) };
  return { ...(field.list ? { type: 'array', items: item } : item), description };
}

function describeForm(form: Form): Record<string, unknown> {
  const required = form.fields.filter((field) => isRequired(form, field) && field.default === undefined);
  return {
    type: 'object',
    properties: Object.fromEntries(form.fields.map((field) => [field.name, describeField(field)])),
    required: required.map(({ name }) => name),
  };
}

/** The server calls connectors itself, and a command that takes a secret is for the user alone. */
function listCommands({
  registry,
}: DesktopContext): { id: string; manifest: CodeManifest; command: Command }[] {
  const manifests = registry.safe ? [] : registry.runnable.peek().map(({ manifest }) => manifest);
  return manifests
    .filter(hasCode)
    .filter(({ connector }) => !connector)
    .flatMap((manifest) =>
      manifest.commands.map((command) => ({ id: `${manifest.slug}/${command.id}`, manifest, command })),
    )
    .filter(({ id, command }) => id.length <= 200 && !command.form?.fields.some(containsSecret));
}

export function describeCommands(desktop: DesktopContext): BrowserCommand[] {
  return listCommands(desktop)
    .slice(0, MAX_COMMANDS)
    .map(({ id, manifest, command }) => ({
      id,
      title: `${manifest.label}: ${command.title}`.slice(0, 300),
      parameters: describeForm(command.form ?? NO_FIELDS),
    }));
}

/** The server accepts `start` once, so a command does not run again after a reload, or in a copy of the tab. */
export async function runRequestedCommand(
  { desktop, client }: AccountProps,
  threadId: string,
  { id: stepId, input, browser }: ToolCall,
): Promise<void> {
  const post = (answer: Answer): Promise<boolean> =>
    client.request('POST', '/chat/answer', answer).then(
      () => true,
      () => false,
    );
  if (!(await post({ threadId, stepId, kind: 'start' }))) return;
  const result = { threadId, stepId, kind: 'result' } as const;
  try {
    const found = listCommands(desktop).find(({ id }) => id === browser?.command);
    if (!found) throw new DeskshopError('not_installed', 'That command is no longer on this desktop.');
    const { manifest, command } = found;
    const args = { ...getDefaultValues(command.form ?? NO_FIELDS), ...Object(input) };
    const value =
      (await desktop.registry.getService(createCommandsService).run(manifest, command, args)) ?? 'Done.';
    await post({
      ...result,
      value: (typeof value === 'string' ? value : JSON.stringify(value)).slice(0, MAX_RESULT_LENGTH),
    });
  } catch (error) {
    await post({ ...result, error: errorMessage(error).slice(0, MAX_RESULT_LENGTH) });
  }
}
