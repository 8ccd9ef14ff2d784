import { expect } from 'vitest';
import { createPostgresBroker } from '../../src/server/broker/postgres.ts';
import { TASKS_TOPIC } from '../../src/server/connectors/tasks.ts';
import { JOBS_TOPIC } from '../../src/server/jobs/runs.ts';
import { addConnector } from '../server/connectors/helpers.ts';
import { copyNotes } from '../server/connectors/imperal/helpers.ts';
import { useJobs } from '../server/jobs/helpers.ts';
import type { Cluster } from './cluster.ts';
import { eventually, type Workload } from './load.ts';

/** A schedule is due at most once a minute, so these are never due, and the test sets their times. */
const RARELY = '0 0 29 2 *';
/** The times that are set lie within this, so that they come before, during and after the fault. */
const SPREAD_MS = 1500;
const JOBS_PER_PERSON = 2;

async function wakeNodes({ postgres }: Cluster, topic: string): Promise<void> {
  const broker = await createPostgresBroker(postgres.url);
  broker.publish(topic, null);
  await broker.close();
}

/** During each fault, some jobs of each person are due. Each asks `site` for its own name. */
export function createJobLoad(cluster: Cluster, people, site): Workload {
  const names = [];
  const listRuns = () =>
    cluster.query(
      `select name, status from job_runs join extensions on extensions.id = job_id where name like 'due-%'`,
    );
  return {
    async prepare(fault) {
      for (const { name: person, token } of people) {
        for (let index = 0; index < JOBS_PER_PERSON; index++) {
          const name = `due-${fault}-${person}-${index}`;
          await useJobs(cluster, token).addJob(name, { schedule: RARELY, ...site.fetch(`/${name}`) });
          names.push(name);
        }
      }
      await cluster.query(
        'update job_states set due_at = $1 + random() * $2 where job_id in (select id from extensions where name like $3)',
        [Date.now(), SPREAD_MS, `due-${fault}-%`],
      );
      await wakeNodes(cluster, JOBS_TOPIC);
    },
    recover: () =>
      eventually(async () => {
        const runs = await listRuns();
        expect(runs.length).toBeGreaterThanOrEqual(names.length);
        // Losing the LISTEN connections stops no run.
        for (const { name, status } of runs)
          if (name.includes('listen')) expect(status, name).toBe('succeeded');
      }),
    async verify() {
      await eventually(async () =>
        expect((await listRuns()).filter(({ status }) => ['queued', 'running'].includes(status))).toEqual([]),
      );
      const runs = await listRuns();
      expect(runs.map(({ name }) => name).sort()).toEqual(names.sort());
      for (const { name, status } of runs) {
        const requests = site.requests.filter(({ url }) => url === `/${name}`);
        // One that has failed was under way when its node or the database stopped.
        expect(status === 'succeeded' ? [1] : [0, 1], name).toContain(requests.length);
      }
    },
  };
}

/** During each fault, a connector's schedule is due for each person. Each run adds a record. */
export async function startConnectorLoad(cluster: Cluster, people): Promise<Workload> {
  const connector = await addConnector(cluster, { name: 'diary', kind: 'imperal', path: copyNotes() });
  for (const { token } of people)
    expect(await connector.call('add_note', { text: 'Hi' }, { token })).toMatchObject({ ok: true });
  await cluster.query(`
    update connector_tasks set cron = '${RARELY}', due_at = ${Number.MAX_SAFE_INTEGER} where type = 'schedule';
    create table task_claims (user_id text, attempt integer);
    create function record_claim() returns trigger language plpgsql as
      'begin insert into task_claims values (new.user_id, new.attempts); return null; end';
    create trigger record_claim after update on connector_tasks for each row
      when (new.type = 'task' and new.task_json like '%nightly%' and new.attempts > old.attempts) execute function record_claim();
    create table task_inserts (user_id text);
    create function record_insert() returns trigger language plpgsql as
      'begin insert into task_inserts values (new.user_id); return null; end';
    create trigger record_insert after insert on connector_tasks for each row
      when (new.type = 'task' and new.task_json like '%nightly%') execute function record_insert()`);
  let dueCount = 0;
  const count = async (table, userId) =>
    (await cluster.query(`select from ${table} where user_id = $1`, [userId])).length;

  return {
    async prepare() {
      dueCount++;
      await cluster.query(`update connector_tasks set due_at = $1 + random() * $2 where type = 'schedule'`, [
        Date.now(),
        SPREAD_MS,
      ]);
      await wakeNodes(cluster, TASKS_TOPIC);
    },
    recover: () =>
      eventually(async () =>
        expect(await cluster.query('select from task_inserts')).toHaveLength(dueCount * people.length),
      ),
    async verify() {
      // A task whose node was killed is tried again after 150 seconds, which this cuts short.
      await cluster.query(`update connector_tasks set due_at = 0 where type = 'task'`);
      await wakeNodes(cluster, TASKS_TOPIC);
      await eventually(async () =>
        expect(await cluster.query(`select id from connector_tasks where type = 'task'`)).toEqual([]),
      );
      for (const { id, token } of people) {
        const { data } = await connector.call(
          'act',
          { action: 'find', collection: 'log', where: { text: 'nightly' } },
          { token },
        );
        expect(await count('task_inserts', id)).toBe(dueCount);
        expect(data.count).toBeGreaterThanOrEqual(dueCount);
        // Only a task that was cut short is claimed twice.
        expect(data.count).toBeLessThanOrEqual(await count('task_claims', id));
      }
    },
  };
}
