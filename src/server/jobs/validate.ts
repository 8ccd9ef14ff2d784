// What the schema of a job cannot check.
import * as z from 'zod';
import { errorMessage, tryOrUndefined } from '../../common/errors.ts';
import { readTrigger, type TriggeredJob } from '../../protocol/job-trigger.ts';
import { eventNameSchema, type JobDefinition, triggerSchema } from '../../protocol/jobs.ts';
import { validationError } from '../http/body.ts';
import { loadCron } from '../scheduling/cron.ts';
import { resolveOutputPath } from './output-path.ts';

const SUMMARY = 'The job is not valid.';

/** The definition has passed its schema. */
export async function validateJob(content: Record<'definition' | 'trigger_def', unknown>): Promise<void> {
  const { error } = z.object({ trigger_def: triggerSchema.nullish() }).safeParse(content);
  if (error) throw validationError(SUMMARY, error.issues);
  const job = content as TriggeredJob;
  const issues: { path: (string | number)[]; message: string }[] = [];
  const message = await findTriggerProblem(job);
  const key = job.definition.trigger ? 'trigger' : 'schedule';
  if (message) issues.push({ path: job.trigger_def ? ['trigger_def'] : ['definition', key], message });
  for (const [index, { file }] of (job.definition.outputs ?? []).entries()) {
    try {
      if (file) resolveOutputPath(file, '2000-01-01');
    } catch (problem) {
      const path = ['definition', 'outputs', index, 'file'];
      issues.push({ path, message: errorMessage(problem).replace(/\.$/, '') });
    }
  }
  if (issues.length > 0) throw validationError(SUMMARY, issues);
}

async function findTriggerProblem(job: TriggeredJob): Promise<string | undefined> {
  const trigger = readTrigger(job);
  if (trigger.type === 'event' && !eventNameSchema.safeParse(trigger.event).success)
    return 'Name the event in `event`, such as "job.failed"';
  const timeZone = trigger.type === 'cron' ? trigger.timezone : job.definition.timezone;
  if (timeZone && timeZone !== 'UTC' && !tryOrUndefined(() => new Intl.DateTimeFormat('en', { timeZone })))
    return `"${timeZone}" is not a time zone. Use a name such as "Europe/Berlin"`;
  if (trigger.type !== 'cron') return undefined;
  const { schedule } = trigger;
  const cron = await loadCron();
  const advice = `"${schedule}" is not a cron pattern such as "0 8 * * 1-5"`;
  if (!/^[\w\s*,/#?+@-]{1,200}$/.test(schedule)) return advice;
  try {
    cron.parse(schedule);
  } catch (error) {
    return `${advice}: ${errorMessage(error).replace(/^CronPattern: |\.$/g, '')}`;
  }
  return cron.findNext(schedule, Date.now(), timeZone) ? undefined : `"${schedule}" gives no future time`;
}

/** Names the parts of a definition that Daemion serves and this server does not. */
export function listWarnings({ context = [], outputs = [] }: JobDefinition): string[] {
  const warnings: string[] = [];
  if (context.some((entry) => 'engram' in entry))
    warnings.push('This server has no Engram, so that part of the context is left out.');
  if (outputs.some((output) => 'engram' in output))
    warnings.push('This server has no Engram, so nothing is saved to it. Use a file instead.');
  if (outputs.some((output) => 'slack' in output))
    warnings.push(
      'This server has no Slack output, so nothing is posted. Use a notification, or an integration.',
    );
  return warnings;
}
