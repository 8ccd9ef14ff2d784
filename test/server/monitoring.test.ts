import { expect, onTestFinished, test, vi } from 'vitest';
import { formatForTerminal } from '../../src/cli/server-log.ts';
import { DeskshopError } from '../../src/common/errors.ts';
import { describeError } from '../../src/server/log/describe-error.ts';
import { configureLog, logFailure } from '../../src/server/log/log.ts';
import { startTestServer } from './harness.ts';
import { useJobs } from './jobs/helpers.ts';
import { startWithClient } from './sync/client.ts';

const metricsToken = 'm'.repeat(32);
const headers = { host: 'node-1.internal:4173' };

function captureLog() {
  const lines = [];
  configureLog({ level: 'info', write: (line) => lines.push(line) });
  onTestFinished(() => configureLog());
  return lines;
}

function getError(run) {
  try {
    run();
  } catch (error) {
    return error;
  }
}

test('probes and scrapes take any host name and have no rate limit, and the token reads only metrics', async () => {
  const server = await startTestServer({ metricsToken, limits: { addressRequests: 2 } });
  const getStatus = async (path, options = {}) => (await server.request('GET', path, options)).status;
  expect(await getStatus('/account', { token: metricsToken })).toBe(401);
  expect(await getStatus('/metrics', { token: `${metricsToken}x` })).toBe(401);
  expect(await getStatus('/health')).toBe(429);
  for (const path of ['/live', '/ready', '/metrics'])
    expect(await getStatus(path, { token: metricsToken, headers })).toBe(200);
});

test('without its database a node is live but not ready, and its metrics say why', async () => {
  const server = await startTestServer({ metricsToken });
  captureLog();
  await server.context.db.destroy();
  expect((await server.request('GET', '/live')).status).toBe(200);
  expect(await server.request('GET', '/ready')).toMatchObject({
    status: 503,
    body: { code: 'not_available' },
  });
  expect((await server.request('GET', '/metrics', { token: metricsToken })).text).toContain(
    '\ndeskshop_database_up 0\n',
  );
});

test('metrics count from the start, by the pattern of a route', async () => {
  const { server, user, call, client } = await startWithClient();
  await client.write({ 'data/note/first/a': 1, 'data/note/first/b': 2 });
  await server.openSocket(`/streams/${user.id}/socket`, user);
  for (const path of ['/devices/one', '/devices/two', '/nowhere']) await call('DELETE', path);
  const jobs = useJobs(server);
  await jobs.addJob('hello', { template: 'Hello' });
  await jobs.run('hello');
  const reply = await server.request('GET', '/metrics', { token: server.ownerToken });
  expect(reply.headers['content-type']).toContain('version=0.0.4');
  const devices = 'method="DELETE",route="/devices/{deviceId}"';
  for (const line of [
    `deskshop_http_requests_total{${devices},status="404"} 2`,
    'deskshop_http_requests_total{method="any",route="unknown",status="404"} 1',
    'deskshop_http_requests_total{method="GET",route="/streams/{streamId}/socket",status="101"} 1',
    `deskshop_http_request_duration_seconds_bucket{${devices},le="+Inf"} 2`,
    `deskshop_http_request_duration_seconds_count{${devices}} 2`,
    'deskshop_open_sockets 1',
    'deskshop_sync_writes_total 2',
    'deskshop_job_runs_total{status="succeeded"} 1',
    'deskshop_unfinished_job_runs{status="queued"} 0',
    'deskshop_database_up 1',
    'deskshop_broker_up 1',
  ])
    expect(reply.text.split('\n')).toContain(line);
  expect(reply.text.includes('deskshop_database_connections{state="idle"}')).toBe(
    !!server.location.databaseUrl,
  );
});

test.each([
  getError(() => JSON.parse('{"a": hunter2}')),
  getError(() => JSON.parse('hunter2\n    at hunter2:1:1')),
  getError(() => new Headers({ authorization: 'Bearer "a" hunter2\0' })),
  getError(() => Buffer.alloc('hunter2')),
  getError(() => new URL('hunter2')),
  Object.assign(new Error('invalid input syntax for type bigint: "hunter2"'), {
    code: '22P02',
    detail: 'hunter2',
  }),
  new Error('Failed', { cause: new AggregateError([new Error('No answer from postgres://a:hunter2@db/a')]) }),
  new Error(`The token dsk_hunter2${'a'.repeat(36)} is wrong`),
  new Error('Unexpected indentation at line 2:\n\nkey: hunter2'),
  new Error('The key swordfish was refused'),
  new DeskshopError('invalid_reply', 'The service said: hunter2', { cause: new Error('hunter2') }),
  { password: 'hunter2' },
  'hunter2',
])('the description of error %# has no value in it', (error) => {
  const description = describeError(error, ['swordfish']);
  expect(description.type).toBe(error.name ?? typeof error);
  expect(JSON.stringify(description)).not.toMatch(/hunter2|swordfish/);
});

test('a failure that repeats is counted instead of logged, and reads plainly in a terminal', () => {
  const lines = captureLog();
  const error = new Error("The server's link broke", {
    cause: Object.assign(new Error('refused'), { code: 'E1' }),
  });
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  onTestFinished(() => clock.mockRestore());
  for (let count = 0; count < 25; count++) logFailure('A test failed', error);
  clock.mockReturnValue(60_000);
  logFailure('A test failed', error);
  expect(lines).toHaveLength(11);
  expect(formatForTerminal(lines[10])).toMatch(
    /^\d\d:\d\d:\d\d ERROR A test failed skipped=15\n {2}Error The server's link broke\n {4}at .*monitoring.*\n {2}Error E1 refused\n$/s,
  );
});
