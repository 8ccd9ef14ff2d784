// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/countdown/widget.ts';
import { createData, DAY_MS, MINUTE_MS, settle, start, startPlain } from './host.ts';

function setMoment(countdown, title, dateTime) {
  countdown.click('Change the countdown');
  countdown.type('Occasion', title);
  countdown.enter('Date and time', dateTime);
}

/** A minimal queue that delivers each job to one consumer. */
function createQueue() {
  const jobs = new Map();
  return {
    async enqueue(topic, _, { key, delay }) {
      const id = `${topic} ${key}`;
      if (!jobs.has(id)) jobs.set(id, { id, topic, due: Date.now() + delay + 20 });
    },
    consume: async (topic) =>
      [...jobs.values()]
        .filter((job) => job.topic === topic && job.due <= Date.now())
        .map((job) => Object.assign(job, { due: Infinity })),
    ack: vi.fn(),
  };
}

it('counts to the new year by default', () => {
  const countdown = startPlain('countdown');
  expect([countdown.getText('h2'), countdown.getText('time')]).toEqual(['New Year', 'Jan 1, 2027']);
});

it('counts down through the moment and beyond on the plain ctx', () => {
  const data = createData();
  setMoment(startPlain('countdown', data), '<b>Launch</b>', '2026-06-19T11:30');
  const countdown = startPlain('countdown', data);
  function readAfter(time) {
    vi.setSystemTime(Date.now() + time - MINUTE_MS);
    vi.advanceTimersByTime(MINUTE_MS);
    return countdown.getText('[role=timer]');
  }
  expect([countdown.getText('h2'), readAfter(0)]).toEqual(['<b>Launch</b>', '2 days 1 hour 30 minutes']);
  expect(readAfter(2 * DAY_MS + 89 * MINUTE_MS - 5000)).toBe('1 minute 5 seconds');
  expect(readAfter(65_000)).toBe('Now');
  expect(readAfter(3 * DAY_MS)).toBe('3 days ago');
});

it('announces the moment once with two tabs open, even if both are hidden', async () => {
  const [data, overrides] = [createData(), { queue: createQueue(), notify: vi.fn(async () => {}) }];
  const tabs = [start('countdown', data, overrides), start('countdown', data, overrides)];
  setMoment(tabs[0], 'Wrong', '2026-06-17T10:05');
  await vi.advanceTimersByTimeAsync(1000);
  setMoment(tabs[0], 'Tea', '2026-06-17T10:10');
  for (const tab of tabs) tab.set('visible', false);
  await vi.advanceTimersByTimeAsync(11 * MINUTE_MS);
  expect(overrides.notify.mock.calls).toEqual([[{ title: 'Tea', body: 'The wait is over.' }]]);
  expect(tabs.flatMap((tab) => tab.getEmitted('arrived'))).toEqual([true]);
  expect(vi.getTimerCount()).toBe(0);
});

it('announces a moment that passed while the page was closed, with a toast if notifications are denied', async () => {
  const [data, overrides] = [
    createData(),
    { queue: createQueue(), notify: () => Promise.reject(new Error('Denied.')) },
  ];
  const before = start('countdown', data, overrides);
  setMoment(before, 'Tea', '2026-06-17T10:10');
  before.stop();
  vi.advanceTimersByTime(DAY_MS);
  const after = start('countdown', data, overrides);
  await settle();
  expect(after.ctx.toast).toHaveBeenCalledWith('Tea: the wait is over.');
  expect(after.getEmitted('arrived')).toEqual([true]);
  expect(overrides.queue.ack).toHaveBeenCalledOnce();
});
