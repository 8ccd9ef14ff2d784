import { createHash } from 'node:crypto';
import { errorMessage } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import { clamp } from '../../../common/math.ts';
import type { UserHost } from '../connector.ts';
import { type Activity, isPending } from './activity.ts';
import { asList, asRecord, asText } from './read-fields.ts';
import { hideSecrets } from './secrets.ts';

export const CONTINUATION_TASK = 'continuation';

// These three are LimaCharlie's limits.
const MAX_DELAY_SECONDS = 300;
const MAX_LEVEL = 10;
const MAX_PER_REPLY = 100;
/** Those limits alone would allow 100 to the power of 10. */
const MAX_WAITING = 500;

/** A message to the extension, as the continuations of its reply know it. */
export interface Step {
  /** It is unique, unlike `key`, which LimaCharlie makes the same for all continuations of one reply. */
  id: string;
  key: string;
  runId: string;
  level: number;
}

/** A task's payload. */
export interface Continuation extends Step {
  version: 1;
  action: string;
  /** It is absent if it holds a secret, and is then among the user's secrets, under the `id`. */
  state?: Json;
}

export interface SealedState {
  state: Json;
  secrets: string[];
}

interface Scope {
  user: UserHost;
  activity: Activity;
  now: number;
  secrets: string[];
}

/** Stores a reply's continuations as tasks. It is safe to repeat. Returns a sentence for each limit that they broke. */
export async function addContinuations(declared: unknown, parent: Step, scope: Scope): Promise<string[]> {
  const { user, activity, now, secrets } = scope;
  const requested = asList(declared).map(asRecord);
  if (requested.length === 0) return [];
  const level = parent.level + 1;
  if (level > MAX_LEVEL) return [`Continuations may be ${MAX_LEVEL} levels deep, so the next did not run.`];

  const known = await activity.list();
  const room = Math.max(0, MAX_WAITING - known.filter(isPending).length);
  const problems = new Set<string>();
  if (requested.length > MAX_PER_REPLY)
    problems.add(`A reply may have ${MAX_PER_REPLY} continuations, so the rest did not run.`);
  if (Math.min(requested.length, MAX_PER_REPLY) > room)
    problems.add(`A user may have ${MAX_WAITING} continuations waiting, so the rest did not run.`);

  for (const [index, raw] of requested.slice(0, Math.min(MAX_PER_REPLY, room)).entries()) {
    const action = asText(raw.action).slice(0, 200);
    if (!action) {
      problems.add('A continuation named no action, so it did not run.');
      continue;
    }
    const seconds = typeof raw.in_delay_sec === 'object' ? 0 : Number(raw.in_delay_sec) || 0;
    if (seconds > MAX_DELAY_SECONDS)
      problems.add(`A continuation's delay was cut to ${MAX_DELAY_SECONDS} seconds.`);
    const delayMs = Math.round(clamp(seconds, 0, MAX_DELAY_SECONDS) * 1000);
    const id = createHash('sha256').update(`${parent.id}/${index}`).digest('hex').slice(0, 32);
    if (known.some((entry) => entry.id === id && entry.status !== 'waiting')) continue;

    const { runId } = parent;
    const state = (isRecord(raw.state) ? raw.state : {}) as Json;
    const holdsSecret = JSON.stringify(hideSecrets(state, secrets)) !== JSON.stringify(state);

    const key = `${parent.key}:${level}`;
    const payload = {
      version: 1,
      id,
      key,
      runId,
      level,
      action,
      ...(!holdsSecret && { state }),
    } satisfies Continuation;
    const entry = { id, runId, name: action, level, time: now + delayMs, attempts: 0 };
    await activity.put({ ...entry, status: 'waiting' });
    try {
      if (holdsSecret) await user.secrets.set(id, JSON.stringify({ state, secrets } satisfies SealedState));
      await user.addTask({ name: CONTINUATION_TASK, key: id, payload }, delayMs);
    } catch (error) {
      await activity.put({ ...entry, status: 'failed', message: errorMessage(error) });
      problems.add('A continuation could not be stored, so it did not run.');
    }
  }
  await activity.publish();
  return [...problems];
}
