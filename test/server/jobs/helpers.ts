import { expect, vi } from 'vitest';
import { JOBS_TOPIC } from '../../../src/server/jobs/runs.ts';
import { openSource } from '../fetching.ts';
import { startTestServer, type TestServer, type TestServerOptions } from '../harness.ts';

export const MINUTE_MS = 60_000;
export const waitFor = (check) => vi.waitFor(check, { timeout: 20_000, interval: 10 });

/** Returns functions that use a server's jobs as one user, by default the owner. */
export function useJobs(server: TestServer, token = server.ownerToken) {
  const call = (method, path, body?) => server.request(method, path, { token, body });
  async function send(method, path, body?) {
    const reply = await call(method, path, body);
    expect(reply.status, reply.text).toBeLessThan(300);
    return reply.body;
  }
  const add = (type, name, definition, fields = {}) =>
    send('POST', '/extensions', {
      type,
      name,
      description: `The ${name}.`,
      definition,
      enabled: true,
      ...fields,
    });
  /** Oldest first. */
  const listRuns = async (name) => (await send('GET', `/jobs/${name}/runs?limit=100`)).reverse();
  const expectRuns = (name, statuses) =>
    waitFor(async () => {
      const runs = await listRuns(name);
      expect(
        runs.map(({ status }) => status),
        JSON.stringify(runs),
      ).toEqual(statuses);
      return runs;
    });

  return {
    call,
    send,
    add,
    listRuns,
    expectRuns,
    addJob: (name, definition, fields?) => add('job', name, definition, fields),
    writeFile: (path, content) => send('PUT', `/filesystem/file?path=${path}`, { content }),
    readFile: async (path) => (await call('GET', `/filesystem/file?path=${path}`)).body.content,
    takeNotifications: async () => (await send('POST', '/notifications/take')).notifications,
    /** Runs a job to its end, and returns the run. */
    async run(name, query = '') {
      const { runId } = await send('POST', `/run/${name}${query}`);
      return waitFor(async () => {
        const run = (await listRuns(name)).find(({ id }) => id === runId);
        expect(run.finished_at).not.toBeNull();
        return run;
      });
    },
    /** Moves the clock, and lets the server start what is then due. */
    advance(ms) {
      server.clock.advance(ms);
      server.context.broker.publish(JOBS_TOPIC, null);
    },
  };
}

/** Opens a site that answers with `site.body`. A request for `/held…` waits in `site.held` until it is released. */
export async function openSite() {
  const source = await openSource(({ url }, response) => {
    const answer = () =>
      response.writeHead(site.status, { 'content-type': 'application/json' }).end(JSON.stringify(site.body));
    if (url.startsWith('/held')) site.held.push(answer);
    else answer();
  });
  const site = {
    ...source,
    status: 200,
    body: { rates: [{ price: 12.5, unit: 'EUR' }] },
    held: [],
    fetch: (path = '/') => ({ fetch: { url: source.origin + path } }),
    release: () => waitFor(() => site.held.shift()()),
    expectPaths: (paths) => waitFor(() => expect(source.requests.map(({ url }) => url)).toEqual(paths)),
  };
  return site;
}

export async function startJobs(options: TestServerOptions = {}) {
  const site = await openSite();
  const server = await startTestServer({ allowedOrigins: [site.origin], ...options });
  return { server, site, ...useJobs(server) };
}
