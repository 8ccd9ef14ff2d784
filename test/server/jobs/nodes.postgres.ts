import { expect, test } from 'vitest';
import { startTestServer } from '../harness.ts';
import { MINUTE_MS, startJobs, useJobs } from './helpers.ts';

test('on two nodes, each due time and each event starts one run, and either node stops it', async () => {
  const first = await startJobs();
  const { server, site } = first;
  const other = await startTestServer({ ...server.location, allowedOrigins: [site.origin] });
  const second = useJobs(other);
  other.clock.time = server.clock.time;
  const names = Array.from({ length: 10 }, (_, index) => `job-${index}`);
  for (const name of names) await first.addJob(name, { schedule: '* * * * *', ...site.fetch(`/${name}`) });
  await first.addJob('listener', {
    trigger: { event: 'extension.saved', match: { type: 'artifact' } },
    ...site.fetch('/event'),
  });
  for (const statuses of [['succeeded'], ['succeeded', 'succeeded']]) {
    for (const node of [first, second]) node.advance(MINUTE_MS);
    for (const name of names) await second.expectRuns(name, statuses);
  }
  await second.add('artifact', 'poem', {});
  await first.expectRuns('listener', ['succeeded']);

  await first.addJob('slow', site.fetch('/held'));
  for (const node of [first, second]) await node.send('POST', '/run/slow');
  await second.expectRuns('slow', ['running', 'queued']);
  await second.send('POST', '/jobs/slow/stop');
  await first.expectRuns('slow', ['stopped', 'stopped']);
  const paths = site.requests.map(({ url }) => url).filter((url) => url !== '/held');
  expect(paths.sort()).toEqual([...names, ...names, 'event'].map((name) => `/${name}`).sort());
});
