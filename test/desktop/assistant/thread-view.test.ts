import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCost } from '../../../src/desktop/assistant/format-cost.ts';
import { parseCsv, readRows } from '../../../src/desktop/assistant/renderers/rows.ts';
import { addEvent, splitReply, toThreadView } from '../../../src/desktop/assistant/thread-view.ts';

const prompt = { id: 'ask', role: 'user' };
const answer = { id: 'answer', role: 'assistant' };
const tool = { id: 'step', status: 'done' };
const EVENTS = [
  { type: 'message', message: prompt },
  { type: 'start' },
  { type: 'text-delta', delta: 'One.' },
  { type: 'tool-end', tool },
  { type: 'text-delta', delta: ' Two.' },
  { type: 'message', message: answer },
  { type: 'finish' },
].map((event, index) => ({ ...event, turnId: 'ask', sequence: index + 1 }));
const EMPTY = { turns: [], sequence: 0, is_replying: false };
const receive = (...events) => events.flat().reduce(addEvent, []);

test('a reply that a new connection repeats is shown once, with its steps in their places', () => {
  const { turns, live } = toThreadView(EMPTY, receive(EVENTS.slice(0, 3), EVENTS.slice(0, 5)));
  expect(turns).toEqual([prompt]);
  expect(splitReply(live.content, live.tools)).toEqual(['One.', { ...tool, position: 4 }, ' Two.']);
});

test('a reply ends with whichever is newer, its events or the thread as it was read', () => {
  const during = { turns: [prompt], sequence: 3, is_replying: true };
  const after = { turns: [prompt, answer], sequence: 7, is_replying: false };
  for (const [thread, events] of [
    [during, EVENTS],
    [after, EVENTS],
    [after, EVENTS.slice(0, 3)],
  ])
    expect(toThreadView(thread, receive(events))).toEqual({ turns: [prompt, answer] });
  const next = { turns: [prompt, answer, { id: 'again' }], sequence: 9, is_replying: true };
  expect(toThreadView(next, receive(EVENTS)).live).toEqual({ content: '', tools: [] });
  expect(toThreadView(during, []).live).toEqual({ content: '', tools: [] });
});

test('any cells survive being written as CSV', () => {
  const cell = fc.string({ unit: fc.constantFrom('a', ' ', ',', '"', '\n', 'é') });
  const table = fc.array(fc.array(cell, { minLength: 1 }), { minLength: 1 });
  fc.assert(
    fc.property(table, fc.constantFrom('\n', '\r\n'), (rows, end) => {
      const lines = rows.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join());
      expect(parseCsv(lines.join(end))).toEqual(rows);
    }),
    { seed: 1 },
  );
});

test.each([
  ['Day, Size\r\nMon,5" disk\n', 'Day|Size Mon|5" disk'],
  ['[{"day": "Mon"}, {"day": "Tue", "constructor": 2}]', 'day|constructor Mon| Tue|2'],
  ['[["Day", "Size"], ["Mon", [1]]]', 'Day|Size Mon|[1]'],
  ['{"Mon": 1}', 'Name|Value Mon|1'],
  ['[1, {}]', ''],
])('a view reads rows from %j', (text, expected) => {
  expect(
    readRows(text, 5)
      .map((row) => row.join('|'))
      .join(' '),
  ).toBe(expected);
});

test('a cost with no price is given in tokens', () => {
  expect(formatCost({ cost_usd: null, input_tokens: 100, output_tokens: 20 })).toBe('120 tokens');
});
