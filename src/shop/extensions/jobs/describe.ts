// Says in plain words what a job does, so that the user can judge it before enabling it.

import cronstrue from 'cronstrue';
import { tryOrUndefined } from '../../../common/errors.ts';
import { DEFAULT_AGENT } from '../../../protocol/default-agent.ts';
import { listChained, type Trigger } from '../../../protocol/job-trigger.ts';
import type { JobDefinition, JobOutput } from '../../../protocol/jobs.ts';

export interface Statement {
  text: string;
  /** What it sends or asks, word for word. */
  quote?: string;
}

export const EVENTS: Record<string, string> = {
  'job.failed': 'a job fails',
  'job.succeeded': 'a job succeeds',
  'extension.saved': 'an extension is saved',
  'extension.deleted': 'an extension is deleted',
};

export function describeSchedule(pattern: string): string | undefined {
  const words = tryOrUndefined(() => cronstrue.toString(pattern, { use24HourTimeFormat: true }));
  return words?.replace(/^At [\d:]+$/, '$& every day');
}

export function describeTrigger(trigger: Trigger): string {
  if (trigger.type === 'cron') {
    const { schedule, timezone } = trigger;
    const words = describeSchedule(schedule) ?? `On the schedule ${schedule}`;
    return /^\*(\/\d+)?( \*){4}$/.test(schedule) ? words : `${words} (${timezone.replaceAll('_', ' ')})`;
  }
  if (trigger.type === 'chain')
    return trigger.after ? `After the job ${trigger.after} succeeds` : 'When another job starts it';
  if (trigger.type !== 'event')
    return trigger.type === 'webhook' ? 'When its webhook is called' : 'Only when you run it';
  const { event, match = {} } = trigger;
  const conditions = Object.entries(match).map(([key, value]) => `${key} is ${value}`);
  const happens = Object.hasOwn(EVENTS, event) ? EVENTS[event] : `the event ${event} is sent`;
  return `When ${happens}${conditions.length > 0 ? `, if its ${conditions.join(' and ')}` : ''}`;
}

function quote(...values: unknown[]): string | undefined {
  const texts = values.map((value) => (typeof value === 'string' ? value : JSON.stringify(value)));
  return texts.filter((text) => text && text !== '{}').join('\n') || undefined;
}

function describeSource({ fetch, connector, integration }: JobDefinition): Statement | undefined {
  if (connector) {
    const warning = connector.allow_destructive ? ', even if that deletes data' : '';
    return {
      text: `Calls ${connector.function} of the connector ${connector.name}${warning}.`,
      quote: quote(connector.params),
    };
  }
  if (integration) {
    const { name, method = 'GET', path, body } = integration;
    return {
      text: `Sends a ${method} request to the integration ${name}, with its credential.`,
      quote: quote(path, body),
    };
  }
  if (!fetch) return undefined;
  const { url, method = 'GET', headers, body } = fetch;
  const { host } = new URL(url);
  return {
    text: method === 'GET' ? `Fetches from ${host}.` : `Sends a ${method} request to ${host}.`,
    quote: quote(url, headers, body),
  };
}

function describeOutput({
  widget,
  storage,
  file,
  notify,
  only_changed,
}: JobOutput): (string | false | undefined)[] {
  return [
    widget && `Shows it on the card “${widget}”.`,
    storage && `Replaces “${storage.key}” in the data of the widget ${storage.slug}.`,
    file && `Writes it to the file ${file}, replacing what is there.`,
    notify && `Notifies you${only_changed ? ' when it has changed' : ' each time'}.`,
  ];
}

/** `filePrompt` is the text of prompt.md in the job's folder, if it has one. */
export function describeWork(definition: JobDefinition, filePrompt?: string): Statement[] {
  const { pick, template, prompt_file, context = [] } = definition;
  const prompt = definition.prompt?.trim() || (prompt_file ? undefined : filePrompt?.trim());
  const asks = `Asks the agent ${definition.agent_id ?? definition.agent ?? DEFAULT_AGENT}, which may use its tools`;
  const read = context.flatMap((entry) => entry.read ?? []);
  const statements: (Statement | false | '' | undefined)[] = [
    describeSource(definition),
    pick && { text: `Keeps the part “${pick}” of the data.` },
    template && { text: 'Makes this text:', quote: template },
    prompt
      ? { text: `${asks}:`, quote: prompt }
      : prompt_file && { text: `${asks}, what ${prompt_file} says.` },
    read.length > 0 && (prompt || prompt_file) && { text: `Gives the agent ${read.join(', ')} to read.` },
  ];
  return statements.flatMap((statement) => statement || []);
}

export function describeResult(definition: JobDefinition): Statement[] {
  const chained = listChained(definition).map((name) => `Starts the job ${name} with it.`);
  return [...(definition.outputs ?? []).flatMap(describeOutput), ...chained].flatMap((text) =>
    text ? { text } : [],
  );
}
