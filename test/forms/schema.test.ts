import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FIELD_TYPES } from '../../src/forms/form.ts';
import { formSchema } from '../../src/forms/schema.ts';
import { validateField, validateForm } from '../../src/forms/validate.ts';
import { getDefaultValues } from '../../src/forms/values.ts';

const parseField = (field) => formSchema.parse({ fields: { it: field } }).fields[0];
const listErrors = (form) =>
  formSchema.safeParse(form).error.issues.map(({ path, message }) => `${path.join('.')} ${message}`);

test("LimaCharlie's keys and the plain ones give the same form", () => {
  const theirs = {
    data_type: 'enum',
    enum_values: ['a', 2],
    default_value: [2],
    is_list: true,
    display_index: 1,
  };
  const plain = { type: 'select', options: ['a', { value: 2 }], default: [2], list: true, order: 1 };
  expect(parseField(theirs)).toEqual({
    name: 'it',
    type: 'enum',
    list: true,
    label: 'It',
    description: '',
    default: [2],
    options: [
      { value: 'a', label: 'a' },
      { value: 2, label: '2' },
    ],
  });
  expect(parseField(plain)).toEqual(parseField(theirs));
});

test('fields follow their index, and then the order they were written in', () => {
  const { fields } = formSchema.parse({
    fields: { lastName: {}, api_key: { display_index: 2 }, z: {}, first: { order: 0 } },
  });
  expect(fields.map(({ label }) => label)).toEqual(['First', 'Api key', 'Last name', 'Z']);
});

test('durations and times may be written for people', () => {
  expect(parseField({ data_type: 'duration', default: '25m', filter: { max: '1.5h' } })).toMatchObject({
    default: 1_500_000,
    max: 5_400_000,
  });
  expect(parseField({ data_type: 'time', default: '2030-01-01T00:00:00Z' }).default).toBe(
    Date.UTC(2030, 0, 1),
  );
});

test.each([
  [{ fields: { a: { data_type: 'colour' } } }, /^fields\.a\.data_type must be one of string, text/],
  [{ fields: { a: { data_type: 'enum' } } }, /^fields\.a\.enum_values must list/],
  [{ fields: { a: { data_type: 'integer', default_value: 1.5 } } }, /a\.default_value .*A must be a whole/],
  [{ fields: { a: { data_type: 'integer', min: 3, max: 1 } } }, /^fields\.a\.min must not be above/],
  [{ fields: { a: { data_type: 'duration', min: 'soon' } } }, /^fields\.a\.min must be a number/],
  [
    { fields: { a: { object: { fields: { b: { data_type: 'enum' } } } } } },
    /^fields\.a\.object\.fields\.b\./,
  ],
  [{ fields: {}, requirements: [['toString']] }, /^requirements names "toString"/],
  [{ fields: { a: 'string' } }, /^fields\.a must be an object/],
])('an invalid form names its problem: %j', (form, message) => {
  expect(listErrors(form)).toEqual([expect.stringMatching(message)]);
});

test.each([
  [{ data_type: 'string', max: 3 }, ['', 'abc'], ['abcd', 1]],
  [{ data_type: 'integer', min: 1, max: 9 }, [1, 9], [0, 10, 1.5, '1']],
  [{ data_type: 'number' }, [-1.5], ['1', Number.NaN]],
  [{ data_type: 'bool' }, [true, false], [0, 'true']],
  [{ data_type: 'url' }, ['https://example.com/a?b', ''], ['example.com', 'javascript:alert(1)', 'https://']],
  [{ data_type: 'duration' }, [0, 1000], [-1, '5m']],
  [{ data_type: 'time' }, [0, 1e12], ['today', 1e17]],
  [{ data_type: 'json' }, [[1], 'a', {}], []],
  [{ data_type: 'object' }, [{ any: 1 }], [[], 'a']],
  [{ enum_values: [1, 'b'] }, [1, 'b'], ['1', 'c']],
  [{ data_type: 'integer', is_list: true }, [[], [1, 2]], [1, ['a'], [null]]],
  [
    { object: { fields: { n: { type: 'integer', required: true } } } },
    [{ n: 0 }],
    [{}, { n: 'a' }, { n: 1, x: 1 }],
  ],
])('%j accepts what fits, and nothing else', (declared, good, bad) => {
  const fits = (value) => validateField(parseField(declared), value).length === 0;
  expect([...good, ...bad].filter(fits)).toEqual(good);
});

test('requirements are an AND of ORs', () => {
  const form = formSchema.parse({ fields: { a: {}, b: {}, c: {} }, requirements: [['a'], ['b', 'c']] });
  const messages = (values) => validateForm(form, values).map(({ message }) => message);
  expect(messages({ a: ' ' })).toEqual(['Fill in A.', 'Fill in B or C.']);
  expect(messages({ a: 'x', c: 'y' })).toEqual([]);
});

test('whatever is declared is rejected, or has defaults that fit', () => {
  const field = fc.record(
    {
      data_type: fc.constantFrom(...FIELD_TYPES),
      default_value: fc.jsonValue({ maxDepth: 1 }),
      is_list: fc.boolean(),
      enum_values: fc.array(fc.string(), { maxLength: 2 }),
      min: fc.oneof(fc.integer(), fc.string()),
    },
    { requiredKeys: [] },
  );
  const names = fc.oneof(fc.string(), fc.constantFrom('constructor', '__proto__'));
  const forms = fc.oneof(fc.jsonValue(), fc.record({ fields: fc.dictionary(names, field, { maxKeys: 2 }) }));
  fc.assert(
    fc.property(forms, (declared) => {
      const { data } = formSchema.safeParse(declared);
      expect(data ? validateForm(data, getDefaultValues(data)) : []).toEqual([]);
    }),
    { seed: 5, numRuns: 400 },
  );
});

test('the error about a default leaves the full stop to the sentence that quotes it', () => {
  expect(listErrors({ fields: { days: { type: 'integer', max: 7, default: 8 } } })).toEqual([
    'fields.days.default does not fit: Days must be at most 7',
  ]);
});
