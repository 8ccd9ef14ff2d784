import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import type { Space } from '../../store/types.ts';
import { spacePerCaller, writeOrThrow } from '../helpers/spaces.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { DAY_MS, methods } from './contract.ts';
import { createLeases, type Lease } from './leases.ts';
import { findJob, type Job, jobText, messageFrom, readJob, readJobs, slotForKey } from './records.ts';

const MOST_ATTEMPTS = 5;
const USUAL_LEASE = 60_000;
/** How long a finished message's idempotency key still counts. */
const KEY_MEMORY = 7 * DAY_MS;

export default function createQueueService(host: ServiceHost): Service<typeof methods> {
  const spaceOf = spacePerCaller(host, 'queue/v1');
  const leases = createLeases(host);
  /** The deliveries that each frame has not yet answered: the attempt, by message id. */
  const unanswered = new WeakMap<Caller, Map<string, number>>();
  let sequence = 0;

  /** When a frame goes, what it held is delivered again at once. */
  function heldBy(caller: Caller): Map<string, number> {
    const known = unanswered.get(caller);
    if (known) return known;
    const held = new Map<string, number>();
    unanswered.set(caller, held);
    onAbort(caller.signal, () => release(caller.slug, held));
    return held;
  }

  function release(slug: string, held: Map<string, number>): void {
    if (held.size === 0) return;
    leases
      .edit(slug, (live) => {
        for (const [id, attempt] of held) if (live.get(id)?.attempt === attempt) live.delete(id);
      })
      // If this fails, they run out by themselves.
      .catch(() => undefined);
  }

  async function consume(caller: Caller, topic: string, limit: number, lease: number): Promise<Job[]> {
    const space = await spaceOf(caller);
    const all = readJobs(space);
    for (const job of all) if (isForgotten(job)) space.write(job.slot, undefined);
    const due = all.filter((job) => job.topic === topic && isDue(job));
    if (due.length === 0) return [];

    let claimed: Job[] = [];
    let exhausted: Job[] = [];
    await leases.edit(caller.slug, (live, tab) => {
      const free = due.filter((job) => isFree(job, live.get(job.id)));
      exhausted = free.filter((job) => job.attempts >= MOST_ATTEMPTS);
      claimed = free.filter((job) => job.attempts < MOST_ATTEMPTS).slice(0, limit);
      for (const job of claimed)
        live.set(job.id, { attempt: job.attempts + 1, until: Date.now() + lease, tab });
    });
    if (caller.signal.aborted) {
      release(caller.slug, new Map(claimed.map((job) => [job.id, job.attempts + 1])));
      return [];
    }

    // An answer may have come while the claim was being made.
    const unchanged = ({ slot, id, state, attempts }: Job): boolean => {
      const now = readJob(space, slot);
      return now?.id === id && now.state === state && now.attempts === attempts;
    };
    for (const job of exhausted.filter(unchanged)) {
      save(space, job, { state: 'dead' }, `It was delivered ${job.attempts} times and never acknowledged.`);
    }
    return claimed.filter(unchanged).map((job) => {
      heldBy(caller).set(job.id, job.attempts + 1);
      return save(space, job, { state: 'busy', attempts: job.attempts + 1 });
    });
  }

  return {
    methods,
    handlers: {
      async enqueue(caller, { topic, payload, key, delay = 0 }) {
        const space = await spaceOf(caller);
        const id = randomId();
        const slot = key === undefined ? id : slotForKey(topic, key);
        const earlier = readJob(space, slot);
        if (earlier?.state === 'dead') writeOrThrow(space, earlier.id, jobText(earlier), 'the message');
        else if (earlier && !isForgotten(earlier)) return { id: earlier.id, deduplicated: true };
        const now = Date.now();
        const times = {
          createdAt: now,
          updatedAt: now,
          dueAt: now + Math.round(delay),
          sequence: sequence++,
        };
        const job: Job = { id, slot, topic, payload, state: 'wait', attempts: 0, ...times };
        try {
          writeOrThrow(space, slot, jobText(job), 'the message');
        } catch (error) {
          if (earlier?.state === 'dead') space.write(earlier.id, undefined);
          throw error;
        }
        return { id, deduplicated: false };
      },
      consume: async (caller, { topic, limit = 10, lease = USUAL_LEASE }) =>
        (await consume(caller, topic, limit, lease)).map(messageFrom),
      async ack(caller, { id }) {
        const space = await spaceOf(caller);
        const job = findJob(space, id);
        // The lease is left to run out: it holds back a tab that has not yet heard of this.
        heldBy(caller).delete(id);
        if (!job || job.state === 'done') return;
        if (job.slot === id || job.state === 'dead') space.write(job.slot, undefined);
        else save(space, job, { state: 'done', payload: 0, lastError: undefined });
      },
      async nack(caller, { id, delay, error }) {
        const space = await spaceOf(caller);
        const job = findJob(space, id);
        if (!job || job.state === 'done')
          throw new DeskshopError('not_found', `There is no message "${id}".`);
        const attempt = heldBy(caller).get(id) ?? job.attempts;
        heldBy(caller).delete(id);
        // A late answer must not disturb whoever has the message now.
        if (job.state !== 'busy' || attempt !== job.attempts) return { deadLettered: job.state === 'dead' };
        const deadLettered = job.attempts >= MOST_ATTEMPTS;
        const dueAt = Date.now() + Math.round(delay ?? 1000 * 2 ** job.attempts);
        save(space, job, { state: deadLettered ? 'dead' : 'wait', dueAt }, error?.slice(0, 500));
        return { deadLettered };
      },
      deadLetters: async (caller, { topic }) =>
        readJobs(await spaceOf(caller))
          .filter((job) => job.state === 'dead' && (topic ?? job.topic) === job.topic)
          .map(messageFrom),
    },
  };
}

function isDue({ state, dueAt }: Job): boolean {
  return state === 'busy' || (state === 'wait' && dueAt <= Date.now());
}

function isForgotten({ state, updatedAt }: Job): boolean {
  return state === 'done' && Date.now() - updatedAt > KEY_MEMORY;
}

/** Free if nobody holds it, or the delivery that was held has been answered with a nack. */
function isFree(job: Job, lease: Lease | undefined): boolean {
  return !lease || (job.state === 'wait' && job.attempts >= lease.attempt);
}

/** The error is the only part that can make a record grow, so it is left out when there is no room. */
function save(space: Space, job: Job, change: Partial<Job>, error?: string): Job {
  const changed = { ...job, ...change, updatedAt: Date.now() };
  const explained = error ? { ...changed, lastError: error } : changed;
  const saved = jobText(explained).length - jobText(job).length > space.freeSpace() ? changed : explained;
  space.write(job.slot, jobText(saved));
  return saved;
}
