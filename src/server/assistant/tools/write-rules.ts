// What an agent may not change, even with the user's approval.
import { DeskshopError } from '../../../common/errors.ts';
import { MODEL_TIERS } from '../../../protocol/assistant-model.ts';
import type { Extension } from '../../../protocol/extensions.ts';
import { getFolder } from '../../extensions/config-files.ts';
import { isCredential } from '../../extensions/secrets.ts';
import { findPromptReaders } from '../../jobs/prompt-files.ts';
import type { RecordName } from './read-records.ts';
import type { ToolScope } from './tool.ts';

export const refuse = (message: string): DeskshopError => new DeskshopError('forbidden', message);

export function assertNoCredential(record: Pick<Extension, 'type' | 'definition'>): void {
  if (isCredential(record)) throw refuse('Only the user can add, change or delete a credential.');
}

export function assertChangeable(record: Extension): void {
  assertNoCredential(record);
  if (record.source === 'built-in')
    throw refuse(`"${record.name}" is built in. Create one with another name.`);
  if (record.type === 'control' && record.enabled)
    throw refuse('Only the user can change or delete a control that is enabled.');
}

/** An approval is for the record as it was when the user was asked. */
export function assertUnchanged(before: Extension, now: Extension): void {
  const [first, second] = [before, now].map((record) => JSON.stringify({ ...record, state: null }));
  if (first !== second)
    throw new DeskshopError('conflict', `"${now.name}" has just been changed. Read it again.`);
}

/** Even while it is disabled, such an agent would take the tier's place in commands and jobs. */
export function assertNoTier({ type, name }: RecordName): void {
  if (type === 'agent' && MODEL_TIERS.some((tier) => tier === name))
    throw refuse(`"${name}" is the name of a model tier. Use another name.`);
}

/** Only the record itself is disabled by a change, so another job would run on the new text. */
export async function assertNoOtherPrompt(
  { context, user }: ToolScope,
  record: RecordName,
  paths: string[],
): Promise<void> {
  const inFolder = paths.map((path) => `${getFolder(record)}/${path}`);
  const other = (await findPromptReaders(context, user.id, inFolder)).find(
    ({ name }) => record.type !== 'job' || name !== record.name,
  );
  if (other)
    throw refuse(`One of these files is the prompt of "${other.name}", so only the user can change it.`);
}
