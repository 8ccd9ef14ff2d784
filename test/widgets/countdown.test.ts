// @vitest-environment happy-dom
import { expect, it, vi } from 'vitest';
import '../../catalog-sources/widgets/countdown/widget.ts';
import { DAY, MINUTE, newData, settle, start, startPlain } from './host.ts';

function choose(countdown, title, when) {
  countdown.click('Change the countdown');
  countdown.type('Occasion', title);
  countdown.enter('Date and time', when);
}

/** Enough of a queue to tell who was handed what. */
function newQueue() {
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

it('counts to the new year until it is told otherwise', () => {
  const countdown = startPlain('countdown');
  expect([countdown.text('h2'), countdown.text('time')]).toEqual(['New Year', 'Jan 1, 2027']);
});

it('counts down through the moment and beyond on the plain ctx', () => {
  const data = newData();
  choose(startPlain('countdown', data), '<b>Launch</b>', '2026-06-19T11:30');
  const countdown = startPlain('countdown', data);
  function after(time) {
    vi.setSystemTime(Date.now() + time - MINUTE);
    vi.advanceTimersByTime(MINUTE);
    return countdown.text('[role=timer]');
  }
  expect([countdown.text('h2'), after(0)]).toEqual(['<b>Launch</b>', '2 days 1 hour 30 minutes']);
  expect(after(2 * DAY + 89 * MINUTE - 5000)).toBe('1 minute 5 seconds');
  expect(after(65_000)).toBe('Now');
  expect(after(3 * DAY)).toBe('3 days ago');
});

it('announces the moment once with two tabs open, even hidden', async () => {
  const [data, more] = [newData(), { queue: newQueue(), notify: vi.fn(async () => {}) }];
  const tabs = [start('countdown', data, more), start('countdown', data, more)];
  choose(tabs[0], 'Wrong', '2026-06-17T10:05');
  await vi.advanceTimersByTimeAsync(1000);
  choose(tabs[0], 'Tea', '2026-06-17T10:10');
  for (const tab of tabs) tab.set('visible', false);
  await vi.advanceTimersByTimeAsync(11 * MINUTE);
  expect(more.notify.mock.calls).toEqual([[{ title: 'Tea', body: 'The wait is over.' }]]);
  expect(tabs.flatMap((tab) => tab.sent('arrived'))).toEqual([true]);
  expect(vi.getTimerCount()).toBe(0);
});

it('announces a moment that passed while the page was closed, with a toast if it may not notify', async () => {
  const [data, more] = [newData(), { queue: newQueue(), notify: () => Promise.reject(new Error('Denied.')) }];
  const before = start('countdown', data, more);
  choose(before, 'Tea', '2026-06-17T10:10');
  before.stop();
  vi.advanceTimersByTime(DAY);
  const after = start('countdown', data, more);
  await settle();
  expect(after.ctx.toast).toHaveBeenCalledWith('Tea: the wait is over.');
  expect(after.sent('arrived')).toEqual([true]);
  expect(more.queue.ack).toHaveBeenCalledOnce();
});
