// Daemion's guides spell a trigger in three ways. This is the one place that reads them.
import type { JobDefinition, TriggerDefinition } from './jobs.ts';

export type Trigger =
  | { type: 'manual' | 'webhook' }
  | { type: 'cron'; schedule: string; timezone: string }
  /** Without `after`, only the jobs that list it in `chains` start it. */
  | { type: 'chain'; after?: string }
  | { type: 'event'; event: string; match?: TriggerDefinition['match'] };

export interface TriggeredJob {
  definition: JobDefinition;
  trigger_def: TriggerDefinition | null;
}

/** `trigger_def` comes before the definition's `trigger`, and that before its `schedule`. */
export function readTrigger({ definition, trigger_def }: TriggeredJob): Trigger {
  const { expression, ...given } = trigger_def ?? definition.trigger ?? {};
  const schedule = given.schedule ?? expression ?? definition.schedule;
  const type = given.type ?? (given.event ? 'event' : given.after ? 'chain' : schedule ? 'cron' : 'manual');
  if (type === 'cron')
    return {
      type,
      schedule: schedule?.trim() ?? '',
      timezone: given.timezone ?? definition.timezone ?? 'UTC',
    };
  if (type === 'chain') return { type, after: given.after ?? expression };
  if (type === 'event') return { type, event: given.event ?? expression ?? '', match: given.match };
  return { type };
}

/** Returns the jobs that a definition starts when it succeeds. */
export function listChained({ chains = [], outputs = [] }: JobDefinition): string[] {
  return [...new Set([...chains, ...outputs.flatMap(({ job }) => job ?? [])])];
}
