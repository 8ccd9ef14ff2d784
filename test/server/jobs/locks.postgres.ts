import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { editQueue, insertRun } from '../../../src/server/jobs/runs.ts';
import { readJob, updateState } from '../../../src/server/jobs/state.ts';
import { startJobs, waitFor } from './helpers.ts';

test.each(['PATCH', 'DELETE'])('a %s of a job waits for a run that is being queued', async (method) => {
  const { server, call, send, addJob } = await startJobs();
  const { context } = server;
  const { user } = await send('GET', '/account');
  const { id } = await addJob('tick', { template: 'Tick' });
  let change;
  await editQueue(context.db, user.id, async (trx) => {
    await updateState(trx, id, { is_failing: 0 });
    change = call(method, `/extensions/${id}`, method === 'PATCH' ? { description: 'New' } : undefined);
    const waiting = sql`select 1 from pg_locks where pg_backend_pid() = any(pg_blocking_pids(pid))`;
    await waitFor(async () => expect((await waiting.execute(trx)).rows).not.toEqual([]));
    await insertRun(context, trx, user.id, await readJob(trx, id), { trigger: 'cron' });
  });
  expect((await change).status).toBeLessThan(300);
});
