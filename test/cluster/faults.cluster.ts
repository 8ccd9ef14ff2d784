import { expect, onTestFailed, onTestFinished, test } from 'vitest';
import { STAND_IN } from '../server/connectors/imperal/pythons.ts';
import { openSite, useJobs } from '../server/jobs/helpers.ts';
import { addPerson } from '../server/shares/family.ts';
import { type Cluster, createCluster, SECRET_KEY } from './cluster.ts';
import { eventually } from './load.ts';
import { createJobLoad, startConnectorLoad } from './scheduled-load.ts';
import { startSocialLoad } from './social-load.ts';
import { startSyncLoad, stubBrowser } from './sync-load.ts';

const END_LISTENERS = `select pg_terminate_backend(pid) from pg_stat_activity
  where pid <> pg_backend_pid() and query like 'select pg_notify%'`;

/** Starts a job on one node. It runs until `site.release`, and `expectEnd` checks that it has run once. */
async function startHeldJob(cluster: Cluster, site, name: string, node) {
  const jobs = useJobs(cluster);
  const listRequests = () => site.requests.filter(({ url }) => url === `/held-${name}`);
  await jobs.addJob(name, site.fetch(`/held-${name}`));
  const { runId } = (await cluster.request('POST', `/run/${name}`, { token: cluster.ownerToken, node })).body;
  await eventually(() => expect(listRequests()).toHaveLength(1));
  return {
    finish: site.held.pop(),
    async expectEnd(outcome) {
      await eventually(async () =>
        expect(await jobs.listRuns(name)).toMatchObject([{ id: runId, ...outcome }]),
      );
      expect(listRequests()).toHaveLength(1);
    },
  };
}

test('under load, no fault loses or doubles a write, a message or a run', async () => {
  const site = await openSite();
  const env = {
    DESKSHOP_SECRET_KEY: SECRET_KEY,
    DESKSHOP_ALLOW_ORIGIN: site.origin,
    DESKSHOP_ALLOW_PROGRAMS: '1',
    DESKSHOP_PYTHON: STAND_IN,
  };
  const cluster = await createCluster(onTestFinished, { env });
  const { nodes, postgres } = cluster;
  onTestFailed(() => console.error(nodes.map((node) => node.readOutput().slice(-4000)).join('\n')));
  await cluster.startNodes();
  const tokens = new Map();
  stubBrowser(cluster, tokens);
  const people = [];
  for (const name of ['ann', 'ben', 'cat', 'dan']) people.push(await addPerson(cluster, name));
  const load = new AbortController();
  onTestFinished(() => load.abort());
  const workloads = [
    await startConnectorLoad(cluster, people),
    createJobLoad(cluster, people, site),
    await startSyncLoad(cluster, people, tokens, load.signal),
    await startSocialLoad(cluster, people, tokens, load.signal),
  ];

  async function underLoad(name: string, fault: () => Promise<unknown>): Promise<void> {
    for (const workload of workloads.toReversed()) await workload.prepare?.(name);
    await fault();
    await Promise.all(workloads.map((workload) => workload.recover()));
  }

  /** Opens a socket on each node. The returned function revokes their token, and waits until all have closed. */
  async function openRevocable() {
    const { token } = await cluster.addDevice(people[0].id);
    const sockets = await Promise.all(nodes.map((node) => cluster.openSocket('/stream', { token, node })));
    return async () => {
      expect((await cluster.request('DELETE', '/sessions/current', { token })).status).toBe(204);
      expect(await Promise.all(sockets.map(({ closed }) => closed))).toEqual([4401, 4401, 4401]);
    };
  }

  // This comes first, so that the other faults fill the 30 seconds for which the killed run keeps its lease.
  const killed = await startHeldJob(cluster, site, 'killed', nodes[0]);
  await underLoad('kill', async () => {
    await nodes[0].stop('SIGKILL');
    await nodes[0].start();
  });

  const [revoke, revokeUnheard] = [await openRevocable(), await openRevocable()];
  await revoke();
  await underLoad('listen', async () => {
    expect((await cluster.query(END_LISTENERS)).length).toBeGreaterThanOrEqual(nodes.length);
    await revokeUnheard();
  });

  const stopped = await startHeldJob(cluster, site, 'stopped', nodes[1]);
  await underLoad('rolling', async () => {
    for (const node of nodes) {
      expect(await node.stop('SIGTERM')).toBe(0);
      await node.start();
    }
  });

  expect(cluster.nginx.readLog()).not.toContain('no live upstreams');

  const outlasting = await startHeldJob(cluster, site, 'outlasting', nodes[2]);
  await underLoad('restart', async () => {
    await postgres.stop('fast');
    outlasting.finish();
    for (const node of nodes) expect((await cluster.request('GET', '/health', { node })).status).toBe(503);
    await postgres.start();
  });
  await underLoad('crash', () => postgres.restart('immediate'));

  load.abort();
  for (const workload of workloads.toReversed()) await workload.verify();
  for (const job of [killed, stopped])
    await job.expectEnd({ status: 'failed', error: expect.stringContaining('The server stopped') });
  await outlasting.expectEnd({ status: 'succeeded' });
});
