// A reply waits here for a browser's answer. The answer is saved, so any node may receive it.
import { DeskshopError } from '../../common/errors.ts';
import type { Answer } from '../../protocol/assistant.ts';
import type { ServerContext } from '../context.ts';

type Kind = Answer['kind'];

interface StepKey {
  thread_id: string;
  step_id: string;
}

const getTopic = (stepId: string): string => `step-answers/${stepId}`;

/** From now on, one answer of each kind is accepted. */
export async function expectAnswers({ db }: ServerContext, key: StepKey, kinds: Kind[]): Promise<void> {
  const rows = kinds.map((kind) => ({ ...key, kind, answer_json: null }));
  await db.insertInto('step_answers').values(rows).execute();
}

export async function clearAnswers({ db }: ServerContext, threadId: string): Promise<void> {
  await db.deleteFrom('step_answers').where('thread_id', '=', threadId).execute();
}

/** The caller has checked whose thread it is. */
export async function saveAnswer({ db, broker }: ServerContext, answer: Answer): Promise<void> {
  const saved = await db
    .updateTable('step_answers')
    .set({ answer_json: JSON.stringify(answer) })
    .where((where) => where.and({ thread_id: answer.threadId, step_id: answer.stepId, kind: answer.kind }))
    .where('answer_json', 'is', null)
    .returning('kind')
    .executeTakeFirst();
  if (!saved) throw new DeskshopError('conflict', 'This step has been answered, or is no longer waiting.');
  broker.publish(getTopic(answer.stepId), null);
}

/** Returns nothing if the time runs out. An answer that was accepted is never ignored. */
export async function waitForAnswer<K extends Kind>(
  { db, broker }: ServerContext,
  key: StepKey & { kind: K },
  timeoutMs: number,
  signal: AbortSignal,
): Promise<Extract<Answer, { kind: K }> | undefined> {
  const row: StepKey & { kind: string } = key;
  const query = db.selectFrom('step_answers').select('answer_json');
  let end = (): void => {};
  const ended = new Promise<void>((resolve) => {
    end = resolve;
  });
  async function check(): Promise<void> {
    if ((await query.where((where) => where.and(row)).executeTakeFirst())?.answer_json) end();
  }
  const unsubscribe = broker.subscribe(getTopic(key.step_id), check, check);
  const timer = setTimeout(end, timeoutMs);
  signal.addEventListener('abort', end);
  try {
    await check();
    if (!signal.aborted) await ended;
  } finally {
    unsubscribe();
    clearTimeout(timer);
    signal.removeEventListener('abort', end);
  }
  const removal = db.deleteFrom('step_answers').where((where) => where.and(row));
  const json = (await removal.returning('answer_json').executeTakeFirst())?.answer_json;
  signal.throwIfAborted();
  return json ? JSON.parse(json) : undefined;
}
