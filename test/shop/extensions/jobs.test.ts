import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTrigger } from '../../../src/protocol/job-trigger.ts';
import { jobDefinitionSchema } from '../../../src/protocol/jobs.ts';
import { describeResult, describeTrigger, describeWork } from '../../../src/shop/extensions/jobs/describe.ts';
import {
  EMPTY_DRAFT,
  fromDraft,
  removeJsonPaths,
  toDraft,
} from '../../../src/shop/extensions/jobs/job-draft.ts';
import { diffLines } from '../../../src/shop/extensions/review/diff.ts';

const toJob = (definition, trigger_def = null) => ({ name: 'job', description: '', definition, trigger_def });
const resave = (job, change = {}) =>
  JSON.parse(JSON.stringify(fromDraft({ ...toDraft(job), ...change }, job)));

test('the form writes a valid job, and reads its fields back', () => {
  const draft = {
    ...EMPTY_DRAFT,
    name: 'job',
    time: '07:05',
    days: '1-5',
    url: 'https://example.org/a',
    notify: 'changed',
    widget: 'rate',
  };
  const job = fromDraft({ ...draft, url: ' example.org/a' });
  expect(jobDefinitionSchema.safeParse(job.definition).success).toBe(true);
  expect(toDraft({ ...draft, ...job })).toEqual({ ...draft, schedule: '5 7 * * 1-5' });
});

test('an address on the local network is completed with http', () => {
  const { definition } = fromDraft({ ...EMPTY_DRAFT, name: 'job', url: '192.168.1.2:8080/data.json' });
  expect(definition.fetch.url).toBe('http://192.168.1.2:8080/data.json');
});

test("the form's errors name no path in the JSON", () => {
  expect(
    removeJsonPaths('The job is not valid. definition.outputs.0.file: Name a file. trigger_def: No.'),
  ).toBe('The job is not valid. Name a file. No.');
});

test('saving the form keeps the trigger, and whatever it has no field for', () => {
  const definition = {
    fetch: { url: 'https://example.org', method: 'POST', body: { a: 1 } },
    outputs: [
      { storage: { slug: 'note', key: 'text' } },
      { notify: 'Title', file: 'a.md' },
      { file: 'b.md' },
    ],
    chains: ['next'],
    mine: true,
  };
  for (const trigger of [
    { expression: '*/5 * * * *' },
    { schedule: '0 9 1 * *', timezone: 'Asia/Tokyo' },
    { type: 'event', event: 'job.failed', match: { job: 'a' } },
    { type: 'chain' },
    { type: 'webhook' },
    null,
  ]) {
    const job = toJob(definition, trigger);
    expect(resave(job)).toEqual({ definition, trigger_def: readTrigger(job) });
  }
  expect(resave(toJob(definition), { notify: '' }).definition.outputs[1]).toEqual({ file: 'a.md' });
  const wiping = toJob({ connector: { name: 'notes', function: 'wipe', allow_destructive: true } });
  expect(resave(wiping).definition).toEqual(wiping.definition);
  expect(resave(wiping, { function: 'other' }).definition.connector).toEqual({
    name: 'notes',
    function: 'other',
  });
});

test("a job's description has its schedule, and everything that it sends or replaces", () => {
  const describe = (trigger) => describeTrigger(readTrigger(toJob({}, trigger)));
  expect(
    [
      { schedule: '0 8 * * *', timezone: 'America/New_York' },
      { schedule: '*/5 * * * *' },
      { event: 'job.failed', match: { job: 'a' } },
    ].map(describe),
  ).toEqual([
    'At 08:00 every day (America/New York)',
    'Every 5 minutes',
    'When a job fails, if its job is a',
  ]);
  const definition = {
    fetch: { url: 'https://a.example@example.org/x', method: 'POST', body: 'Hi' },
    outputs: [{ file: 'a.md', job: 'next' }],
  };
  expect([...describeWork(definition, 'Sum it up'), ...describeResult(definition)]).toEqual([
    { text: 'Sends a POST request to example.org.', quote: 'https://a.example@example.org/x\nHi' },
    { text: expect.stringContaining('Asks the agent daemion'), quote: 'Sum it up' },
    { text: 'Writes it to the file a.md, replacing what is there.' },
    { text: 'Starts the job next with it.' },
  ]);
});

test('a diff accounts for every line of both texts', () => {
  const lines = fc.array(fc.constantFrom('a', 'b', 'c', 'd'), { maxLength: 30, size: 'max' });
  const toText = (list) => list.map((line) => `${line}\n`).join('');
  fc.assert(
    fc.property(lines, lines, lines, lines, (head, old, next, tail) => {
      const [before, after] = [old, next].map((middle) => toText([...head, ...middle, ...tail]));
      const diff = diffLines(before, after);
      if (before === after) return expect(diff).toEqual([]);
      for (const [text, other] of [
        [before, 'added'],
        [after, 'removed'],
      ]) {
        const parts = diff
          .filter(({ type }) => type !== other)
          .map((line) =>
            line.type === 'gap' ? `(.\n){${Number.parseInt(line.text, 10)}}` : `${line.text}\n`,
          );
        expect(text).toMatch(new RegExp(`^${parts.join('')}$`));
      }
    }),
    { seed: 19, numRuns: 200 },
  );
});
