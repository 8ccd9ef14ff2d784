// Where a job's result goes.

import { DeskshopError } from '../../common/errors.ts';
import { shorten } from '../../common/shorten.ts';
import { readTrigger } from '../../protocol/job-trigger.ts';
import type { JobOutput } from '../../protocol/jobs.ts';
import { createDayFormat } from '../assistant/costs.ts';
import { findRecord, writeValue } from '../data/values.ts';
import { retryWhileUnavailable } from '../database/retry.ts';
import { notifyUser } from '../extensions/notifications.ts';
import { findExtension } from '../extensions/read.ts';
import { setWidgetValue } from '../extensions/write.ts';
import { writeFile } from '../files/files.ts';
import { hashText } from '../sync/keys.ts';
import { editStream } from '../sync/streams.ts';
import { resolveOutputPath } from './output-path.ts';
import { findPromptReaders } from './prompt-files.ts';
import { toText } from './shape.ts';
import type { ActiveRun } from './start.ts';
import { readState, updateState } from './state.ts';
import { type Step, takeStep } from './steps.ts';

const MAX_KEPT_LENGTH = 100_000;

/** Each checks its target before it returns, so that a dry run finds a wrong name too. */
type Prepare = (run: ActiveRun, output: JobOutput, result: unknown) => Promise<Step<void> | undefined>;

const toWidget: Prepare = async ({ context, user }, { widget: name }, result) => {
  if (!name) return undefined;
  const widget = await findExtension(context, user.id, 'widget', name);
  if (!widget)
    throw new DeskshopError('not_found', `There is no widget extension "${name}". Create it first.`);
  const run = (): Promise<void> => setWidgetValue(context, user.id, widget, result);
  return { name: 'widget', title: `Put the result on the card "${widget.name}"`, run };
};

const toStorage: Prepare = async ({ context, user, job }, { storage }, result) => {
  if (!storage) return undefined;
  const address = { ...storage, card: storage.card?.toString() };
  await findRecord(context.db, user.id, address);
  const writer = { name: `Job ${job.name}`, tokenId: job.id };
  return {
    name: 'storage',
    title: `Save the result as "${storage.key}" of the widget "${storage.slug}"`,
    run: () =>
      editStream(context, writer, user.id, (transaction) =>
        writeValue(transaction, address, JSON.stringify(result)),
      ),
  };
};

const toFile: Prepare = async ({ context, user, job }, { file }, result) => {
  if (!file) return undefined;
  const trigger = readTrigger(job);
  const timeZone = trigger.type === 'cron' ? trigger.timezone : (job.definition.timezone ?? 'UTC');
  const path = resolveOutputPath(file, createDayFormat(timeZone)(context.now()));
  const [reader] = await findPromptReaders(context, user.id, [path]);
  if (reader)
    throw new DeskshopError(
      'forbidden',
      `A job may not write "${path}", which is the prompt of "${reader.name}".`,
    );
  return {
    name: 'file',
    title: `Write the result to ${path}`,
    run: () => writeFile(context, user.id, path, toText(result)),
  };
};

const toNotification: Prepare = async ({ context, user, job, isDry }, { notify, only_changed }, result) => {
  if (!notify) return undefined;
  if (only_changed && !isDry && (await readState(context.db, job.id))?.result_hash === hashResult(result))
    return undefined;
  const title = notify === true ? job.name : notify;
  return {
    name: 'notify',
    title: `Notify you${only_changed ? ' if the result has changed' : ''}`,
    run: () => notifyUser(context, user.id, { title, text: shorten(toText(result), 1000) }),
  };
};

const hashResult = (result: unknown): string => hashText(JSON.stringify(result));

/** An output that fails does not keep the result from the others. */
export async function deliver(run: ActiveRun, result: unknown): Promise<void> {
  const { context, job, isDry } = run;
  const errors: DeskshopError[] = [];
  // A result that arrives while the database is away waits for it.
  await retryWhileUnavailable(run.reply.signal, () => readState(context.db, job.id));
  for (const output of job.definition.outputs ?? []) {
    for (const prepare of [toWidget, toStorage, toFile, toNotification]) {
      try {
        const step = await prepare(run, output, result);
        if (step) await takeStep(run, step);
      } catch (error) {
        if (!(error instanceof DeskshopError) || run.reply.signal.aborted) throw error;
        errors.push(error);
      }
    }
  }
  if (!isDry) {
    const json = JSON.stringify(result);
    const result_json =
      json.length > MAX_KEPT_LENGTH ? JSON.stringify(shorten(toText(result), MAX_KEPT_LENGTH)) : json;
    await updateState(context.db, job.id, { result_json, result_hash: hashResult(result) });
  }
  if (errors[0]) throw new DeskshopError(errors[0].code, errors.map(({ message }) => message).join(' '));
}
