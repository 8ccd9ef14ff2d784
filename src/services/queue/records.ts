import * as z from 'zod/mini';
import { type Json, tryParseJson } from '../../common/json.ts';
import type { QueueMessage } from '../../sdk/context.ts';
import type { Space } from '../../store/types.ts';

const jobSchema = z.object({
  id: z.string(),
  topic: z.string(),
  payload: z.custom<Json>((value) => value !== undefined),
  /** The states have the same length, so that a change of state fits even when the quota is full. */
  state: z.enum(['wait', 'busy', 'done', 'dead']),
  attempts: z.number(),
  createdAt: z.number(),
  updatedAt: z.number(),
  dueAt: z.number(),
  /** Orders jobs that were created in the same millisecond. */
  sequence: z.number(),
  lastError: z.optional(z.string()),
});

/** A message as it is stored. */
export interface Job extends z.infer<typeof jobSchema> {
  /** Its key in the space. */
  slot: string;
}

/** Two tabs that enqueue one idempotency key at once write the same record, and so make one message. */
export function getSlot(topic: string, key: string): string {
  return JSON.stringify([topic, key]);
}

export function readJob(space: Space, slot: string): Job | undefined {
  const job = jobSchema.safeParse(tryParseJson(space.values.get(slot))).data;
  return job && { ...job, slot };
}

/** Oldest first. A damaged record is skipped. */
export function readJobs(space: Space): Job[] {
  return [...space.values.keys()]
    .flatMap((slot) => readJob(space, slot) ?? [])
    .sort((a, b) => a.createdAt - b.createdAt || a.sequence - b.sequence);
}

/** The id is the first key of a record, so a search need not parse the others. */
export function findJob(space: Space, id: string): Job | undefined {
  const start = `{"id":${JSON.stringify(id)},`;
  for (const [slot, text] of space.values) if (text.startsWith(start)) return readJob(space, slot);
  return undefined;
}

export function serializeJob({ id, slot: _, ...rest }: Job): string {
  return JSON.stringify({ id, ...rest });
}

export function toMessage(job: Job): QueueMessage {
  const { id, topic, payload, attempts, createdAt, updatedAt, lastError } = job;
  return { id, topic, payload, attempts, createdAt, updatedAt, ...(lastError ? { lastError } : {}) };
}
