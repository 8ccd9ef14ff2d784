import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { randomId } from '../../common/random-id.ts';
import { DAY_MS } from '../../common/time.ts';
import { QUEUE_SPACE } from '../../protocol/data-keys.ts';
import type { Space } from '../../store/types.ts';
import { createSpaceOpener, writeOrThrow } from '../helpers/spaces.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';
import { createLeases, type Lease } from './leases.ts';
import { findJob, getSlot, type Job, readJob, readJobs, serializeJob, toMessage } from './records.ts';

const MAX_ATTEMPTS = 5;
const DEFAULT_LEASE_MS = 60_000;
/** How long a finished message's idempotency key still counts. */
const KEY_RETENTION_MS = 7 * DAY_MS;

export default function createQueueService(host: ServiceHost): Service<typeof methods> {
  const openSpace = createSpaceOpener(host, QUEUE_SPACE);
  const leases = createLeases(host);
  /** The deliveries that each frame has not yet acknowledged: the attempt, by message id. */
  const deliveriesByCaller = new WeakMap<Caller, Map<string, number>>();
  let sequence = 0;

  /**
   * Returns a frame's unacknowledged deliveries. They are released for redelivery as soon as the frame is
   * removed.
   */
  function getDeliveries(caller: Caller): Map<string, number> {
    const existing = deliveriesByCaller.get(caller);
    if (existing) return existing;
    const deliveries = new Map<string, number>();
    deliveriesByCaller.set(caller, deliveries);
    onAbort(caller.signal, () => release(caller.slug, deliveries));
    return deliveries;
  }

  function release(slug: string, deliveries: Map<string, number>): void {
    if (deliveries.size === 0) return;
    leases
      .edit(slug, (activeLeases) => {
        for (const [id, attempt] of deliveries)
          if (activeLeases.get(id)?.attempt === attempt) activeLeases.delete(id);
      })
      // If this fails, the leases still expire.
      .catch(() => undefined);
  }

  /** Returns those of the jobs that no other device of the user's account is delivering. */
  async function claimForDevice(slug: string, jobs: Job[], limit: number, leaseMs: number): Promise<Job[]> {
    const account = host.server?.account;
    if (!account) return jobs;
    const getName = ({ slot }: Job): string => `queue/${slug}/${slot}`;
    const claimed: Job[] = [];
    for (let start = 0; start < jobs.length && claimed.filter(isWaiting).length < limit; start += limit) {
      const candidates = jobs.slice(start, start + limit);
      const granted = await account.claim(candidates.map(getName), leaseMs);
      claimed.push(...candidates.filter((job) => granted.includes(getName(job))));
    }
    // Another device may have finished a job before its claim ended. Offline, the job is delivered anyway.
    if (claimed.length > 0) await account.sync().catch(() => {});
    return claimed;
  }

  async function consume(caller: Caller, topic: string, limit: number, lease: number): Promise<Job[]> {
    const space = await openSpace(caller);
    const all = readJobs(space);
    for (const job of all) if (isExpired(job)) space.write(job.slot, undefined);
    const due = await claimForDevice(
      caller.slug,
      all.filter((job) => job.topic === topic && isDue(job)),
      limit,
      lease,
    );
    if (due.length === 0) return [];

    let claimed: Job[] = [];
    let exhausted: Job[] = [];
    await leases.edit(caller.slug, (activeLeases, tab) => {
      const free = due.filter((job) => isFree(job, activeLeases.get(job.id)));
      exhausted = free.filter((job) => job.attempts >= MAX_ATTEMPTS);
      claimed = free.filter((job) => job.attempts < MAX_ATTEMPTS).slice(0, limit);
      for (const job of claimed)
        activeLeases.set(job.id, { attempt: job.attempts + 1, until: Date.now() + lease, tab });
    });
    if (caller.signal.aborted) {
      release(caller.slug, new Map(claimed.map((job) => [job.id, job.attempts + 1])));
      return [];
    }

    // An `ack` or `nack` may have arrived while the claim was being made.
    const isUnchanged = ({ slot, id, state, attempts }: Job): boolean => {
      const now = readJob(space, slot);
      return now?.id === id && now.state === state && now.attempts === attempts;
    };
    for (const job of exhausted.filter(isUnchanged)) {
      save(space, job, { state: 'dead' }, `It was delivered ${job.attempts} times and never acknowledged.`);
    }
    return claimed.filter(isUnchanged).map((job) => {
      getDeliveries(caller).set(job.id, job.attempts + 1);
      return save(space, job, { state: 'busy', attempts: job.attempts + 1 });
    });
  }

  return {
    methods,
    handlers: {
      async enqueue(caller, { topic, payload, key, delay = 0 }) {
        const space = await openSpace(caller);
        const id = randomId();
        const slot = key === undefined ? id : getSlot(topic, key);
        const earlier = readJob(space, slot);
        if (earlier?.state === 'dead') writeOrThrow(space, earlier.id, serializeJob(earlier), 'the message');
        else if (earlier && !isExpired(earlier)) return { id: earlier.id, deduplicated: true };
        const now = Date.now();
        const times = {
          createdAt: now,
          updatedAt: now,
          dueAt: now + Math.round(delay),
          sequence: sequence++,
        };
        const job: Job = { id, slot, topic, payload, state: 'wait', attempts: 0, ...times };
        try {
          writeOrThrow(space, slot, serializeJob(job), 'the message');
        } catch (error) {
          if (earlier?.state === 'dead') space.write(earlier.id, undefined);
          throw error;
        }
        return { id, deduplicated: false };
      },
      consume: async (caller, { topic, limit = 10, lease = DEFAULT_LEASE_MS }) =>
        (await consume(caller, topic, limit, lease)).map(toMessage),
      async ack(caller, { id }) {
        const space = await openSpace(caller);
        const job = findJob(space, id);
        // The lease is left to expire, because it blocks any tab that has not seen this `ack` yet.
        getDeliveries(caller).delete(id);
        if (!job || job.state === 'done') return;
        if (job.slot === id || job.state === 'dead') space.write(job.slot, undefined);
        else save(space, job, { state: 'done', payload: 0, lastError: undefined });
      },
      async nack(caller, { id, delay, error }) {
        const space = await openSpace(caller);
        const job = findJob(space, id);
        if (!job || job.state === 'done')
          throw new DeskshopError('not_found', `There is no message "${id}".`);
        const attempt = getDeliveries(caller).get(id) ?? job.attempts;
        getDeliveries(caller).delete(id);
        // A late `nack` must not affect the consumer that has the message now.
        if (job.state !== 'busy' || attempt !== job.attempts) return { deadLettered: job.state === 'dead' };
        const deadLettered = job.attempts >= MAX_ATTEMPTS;
        const dueAt = Date.now() + Math.round(delay ?? 1000 * 2 ** job.attempts);
        save(space, job, { state: deadLettered ? 'dead' : 'wait', dueAt }, error?.slice(0, 500));
        return { deadLettered };
      },
      deadLetters: async (caller, { topic }) =>
        readJobs(await openSpace(caller))
          .filter((job) => job.state === 'dead' && (topic ?? job.topic) === job.topic)
          .map(toMessage),
    },
  };
}

function isDue({ state, dueAt }: Job): boolean {
  return state === 'busy' || (state === 'wait' && dueAt <= Date.now());
}

function isWaiting({ state }: Job): boolean {
  return state === 'wait';
}

function isExpired({ state, updatedAt }: Job): boolean {
  return state === 'done' && Date.now() - updatedAt > KEY_RETENTION_MS;
}

/** True if the job has no lease, or if the leased delivery has ended with a `nack`. */
function isFree(job: Job, lease: Lease | undefined): boolean {
  return !lease || (job.state === 'wait' && job.attempts >= lease.attempt);
}

/** The error is the only field that can make a record grow, so it is left out if the quota is full. */
function save(space: Space, job: Job, change: Partial<Job>, error?: string): Job {
  const changed = { ...job, ...change, updatedAt: Date.now() };
  const withError = error ? { ...changed, lastError: error } : changed;
  const saved =
    serializeJob(withError).length - serializeJob(job).length > space.getFreeSpace() ? changed : withError;
  space.write(job.slot, serializeJob(saved));
  return saved;
}
