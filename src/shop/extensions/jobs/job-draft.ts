// Converts between a job and the fields of its form.
import { completeWebAddress } from '../../../forms/web-address.ts';
import { readTrigger, type Trigger, type TriggeredJob } from '../../../protocol/job-trigger.ts';
import type { JobDefinition, JobOutput } from '../../../protocol/jobs.ts';
import { parseObject } from '../draft.ts';

/** The value of `widget` that asks for a card with the job's name. No extension can have this name. */
export const NEW_CARD = '+';

export const EMPTY_DRAFT = {
  name: '',
  description: '',
  /** `daily`, `cron`, a pattern of `INTERVALS`, or another type of trigger. */
  when: 'daily',
  time: '08:00',
  days: '*',
  schedule: '0 8 * * *',
  timezone: 'UTC',
  after: '',
  event: '',
  /** `fetch`, `connector`, `integration`, or nothing. */
  source: 'fetch',
  url: '',
  connector: '',
  function: '',
  params: '',
  integration: '',
  path: '',
  pick: '',
  template: '',
  prompt: '',
  agent: '',
  widget: '',
  /** `always`, `changed`, or nothing. */
  notify: '',
  file: '',
};
export type JobDraft = typeof EMPTY_DRAFT;

export const INTERVALS: Record<string, string> = {
  '* * * * *': 'Every minute',
  '*/5 * * * *': 'Every 5 minutes',
  '*/15 * * * *': 'Every 15 minutes',
  '0 * * * *': 'Every hour',
};

function readWhen(trigger: Trigger): Partial<JobDraft> {
  if (trigger.type === 'chain') return { when: 'chain', after: trigger.after ?? '' };
  if (trigger.type === 'event') return { when: 'event', event: trigger.event };
  if (trigger.type !== 'cron') return { when: trigger.type };
  const { schedule, timezone } = trigger;
  const [, minute = '', hour = '', days] = /^(\d\d?) (\d\d?) \* \* (\*|1-5|0,6|[0-6])$/.exec(schedule) ?? [];
  if (!days) return { when: schedule in INTERVALS ? schedule : 'cron', schedule, timezone };
  return {
    when: 'daily',
    time: `${hour.padStart(2, '0')}:${minute.padStart(2, '0')}`,
    days,
    schedule,
    timezone,
  };
}

function writeTrigger(
  { when, time, days, schedule, timezone, after, event }: JobDraft,
  before?: Trigger,
): Trigger {
  if (when === 'manual' || when === 'webhook') return { type: when };
  if (when === 'chain') return { type: when, after: after || undefined };
  if (when === 'event') {
    const isSame = before?.type === 'event' && before.event === event;
    return { type: when, event: event.trim(), match: isSame ? before.match : undefined };
  }
  const [hour, minute] = time.split(':').map(Number);
  const pattern =
    when === 'daily' ? `${minute} ${hour} * * ${days}` : when === 'cron' ? schedule.trim() : when;
  return { type: 'cron', schedule: pattern, timezone };
}

export function toDraft(job: TriggeredJob & Pick<JobDraft, 'name' | 'description'>): JobDraft {
  const {
    fetch,
    connector,
    integration,
    outputs = [],
    pick = '',
    template = '',
    prompt = '',
  } = job.definition;
  const notification = outputs.find(({ notify }) => notify);
  return {
    ...EMPTY_DRAFT,
    ...{ name: job.name, description: job.description, pick, template, prompt },
    ...readWhen(readTrigger(job)),
    source: fetch ? 'fetch' : connector ? 'connector' : integration ? 'integration' : '',
    url: fetch?.url ?? '',
    connector: connector?.name ?? '',
    function: connector?.function ?? '',
    params: connector?.params ? JSON.stringify(connector.params) : '',
    integration: integration?.name ?? '',
    path: integration?.path ?? '',
    agent: job.definition.agent_id ?? job.definition.agent ?? '',
    widget: outputs.find(({ widget }) => widget)?.widget ?? '',
    notify: notification ? (notification.only_changed ? 'changed' : 'always') : '',
    file: outputs.find(({ file }) => file)?.file ?? '',
  };
}

/** Changes the first output of a kind, which is the one that the form shows. */
function setOutput(outputs: JobOutput[], key: 'widget' | 'notify' | 'file', change: JobOutput): JobOutput[] {
  const index = outputs.findIndex((output) => output[key]);
  const changed = { ...outputs[index], ...change };
  const kept = Object.values(changed).some((value) => value !== undefined) ? [changed] : [];
  return index < 0
    ? [...outputs, ...kept]
    : [...outputs.slice(0, index), ...kept, ...outputs.slice(index + 1)];
}

/** Whatever `before` has that the form does not show is kept. */
export function fromDraft(draft: JobDraft, before?: TriggeredJob): TriggeredJob {
  const {
    schedule: _schedule,
    trigger: _trigger,
    agent: _agent,
    ...kept
  }: JobDefinition = before?.definition ?? {};
  const { source, notify } = draft;
  const optional = (text: string): string | undefined => (text.trim() ? text : undefined);
  const title = kept.outputs?.find((output) => output.notify)?.notify;
  let outputs = setOutput(kept.outputs ?? [], 'widget', { widget: optional(draft.widget) });
  outputs = setOutput(outputs, 'notify', {
    notify: notify ? (title ?? true) : undefined,
    only_changed: notify === 'changed' || undefined,
  });
  outputs = setOutput(outputs, 'file', { file: optional(draft.file.trim()) });
  const url = draft.url.trim();
  const params =
    source === 'connector' && draft.params.trim()
      ? parseObject(draft.params, 'The field Parameters')
      : undefined;
  // Leave to destroy data was given to one function, and does not pass to another.
  const isSameCall = kept.connector?.name === draft.connector && kept.connector.function === draft.function;
  const connector = {
    ...(isSameCall && kept.connector),
    name: draft.connector,
    function: draft.function,
    params,
  };
  const definition = {
    ...kept,
    fetch: source === 'fetch' ? { ...kept.fetch, url: completeWebAddress(url) } : undefined,
    connector: source === 'connector' ? (connector as JobDefinition['connector']) : undefined,
    integration:
      source === 'integration'
        ? { ...kept.integration, name: draft.integration, path: optional(draft.path.trim()) }
        : undefined,
    pick: optional(draft.pick.trim()),
    template: optional(draft.template),
    prompt: optional(draft.prompt),
    agent_id: optional(draft.agent),
    outputs: outputs.length > 0 ? outputs : undefined,
  };
  return { definition, trigger_def: writeTrigger(draft, before && readTrigger(before)) };
}

/** The server names a wrong value by its path in the JSON, which the form does not show. */
export function removeJsonPaths(message: string): string {
  return message.replace(/(?<=\. )(definition|trigger_def)[\w.]*: /g, '');
}
