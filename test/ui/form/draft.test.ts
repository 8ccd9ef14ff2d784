// @vitest-environment happy-dom
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { formSchema } from '../../../src/forms/schema.ts';
import { createDrafts, readDrafts } from '../../../src/ui/form/draft.ts';

afterEach(() => vi.unstubAllGlobals());

test.each(['en-US', 'de-DE', 'fr-FR'])(
  'in %s, a form that is opened and saved keeps every value',
  (language) => {
    vi.stubGlobal('navigator', { language });
    const types = ['string', 'integer', 'number', 'bool', 'duration', 'time', 'json'];
    const form = formSchema.parse({
      fields: {
        ...Object.fromEntries(types.map((type) => [type, { type }])),
        choice: { enum_values: [1, '1'] },
        rows: { is_list: true, object: { fields: { on: { type: 'bool' } } } },
      },
    });
    const values = fc.record({
      string: fc.string({ minLength: 1 }),
      integer: fc.integer(),
      number: fc.integer().map((n) => n / 7),
      bool: fc.boolean(),
      duration: fc.nat(),
      // In January and February no zone repeats an hour.
      time: fc.integer({ min: Date.UTC(2030, 0, 1), max: Date.UTC(2030, 1, 1) }),
      json: fc.array(fc.string()),
      choice: fc.constantFrom(1, '1', null),
      rows: fc.array(fc.record({ on: fc.boolean() })),
    });
    fc.assert(
      fc.property(values, (input) => {
        expect(readDrafts(form, createDrafts(form, input))).toEqual({
          values: input,
          problems: [],
          credentials: [],
        });
      }),
      { seed: 5, numRuns: 100 },
    );
  },
);

test.each([
  [{ type: 'string', default: 'Hi' }, '', '', []],
  [{ type: 'string' }, '', null, []],
  [{ type: 'integer', default: 5 }, '', 5, []],
  [{ type: 'duration' }, '1.5', 90_000, []],
  [{ type: 'url' }, ' https://example.com ', 'https://example.com', []],
  [{ type: 'integer' }, '1.5', 1.5, ['It must be a whole number.']],
  [{ type: 'number' }, '1,200.5', 1200.5, []],
  [{ type: 'number' }, '1/2', 0.5, []],
  [{ type: 'integer' }, '٢٥', 25, []],
  [{ type: 'number' }, '1,2345', null, ['Type 12345 or 1.2345.']],
  [{ type: 'duration' }, 'soon', null, ['“soon” is not a number.']],
  [{ type: 'json' }, '{oops', null, ['It must be JSON, such as {"name": "value"}.']],
])('in %j, typing %j produces %j', (field, text, value, messages) => {
  const { values, problems } = readDrafts(formSchema.parse({ fields: { it: field } }), [
    { text, children: [] },
  ]);
  expect([values.it, problems.map(({ message }) => message)]).toEqual([value, messages]);
});

test('a value of another type than its field is shown as it is', () => {
  const form = formSchema.parse({ fields: { name: { type: 'string' }, count: { type: 'integer' } } });
  const drafts = createDrafts(form, { name: { toString: 1 }, count: 'many' });
  expect(drafts.map(({ text }) => text)).toEqual(['{"toString":1}', 'many']);
});
