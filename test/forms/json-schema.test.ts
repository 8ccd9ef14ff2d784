import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createSchemaForm } from '../../src/forms/json-schema.ts';
import { validateForm } from '../../src/forms/validate.ts';
import { getDefaultValues, omitUnset } from '../../src/forms/values.ts';

const optional = (schema) => ({ anyOf: [schema, { type: 'null' }], default: null });

test("Python's optionals, references and choices get their own controls", () => {
  const form = createSchemaForm({
    $defs: {
      Size: { title: 'Size', type: 'string', enum: ['s', 'l'] },
      Place: { type: 'object', properties: { city: { type: 'string' } }, required: ['city'] },
    },
    properties: {
      limit: optional({ type: 'integer' }),
      cup: optional({ $ref: '#/$defs/Size' }),
      places: { type: 'array', items: { $ref: '#/$defs/Place' } },
      mode: { oneOf: [{ const: 'a', title: 'First' }, { const: 'b' }] },
      either: { anyOf: [{ type: 'string' }, { type: 'number' }] },
      new_text: { type: 'string' },
      tune: { type: 'string', default: 'X:1\nK:C' },
      key: { type: 'string', format: 'password' },
      lost: { $ref: 'https://example.org/schema' },
      odd: { type: 'string', default: { toString: 1 } },
    },
  });
  expect(form.fields).toMatchObject([
    { type: 'integer' },
    { type: 'enum', label: 'Cup' },
    { type: 'object', list: true, form: { requirements: [['city']] } },
    { options: [{ label: 'First' }, { label: 'b' }] },
    { type: 'json' },
    { type: 'text' },
    { type: 'text' },
    { type: 'secret' },
    { type: 'json' },
    { type: 'string' },
  ]);
});

test('only what was entered is sent, with a required list even if it is empty', () => {
  const list = { type: 'array', items: { type: 'string' } };
  const place = { type: 'object', properties: { city: { type: 'string' }, zip: { type: 'string' } } };
  const form = createSchemaForm({
    properties: {
      tags: list,
      more: list,
      some: { ...list, minItems: 1 },
      name: { type: 'string' },
      home: place,
      work: place,
    },
    required: ['tags', 'some'],
  });
  const values = { ...getDefaultValues(form), name: '', work: { city: 'Oslo', zip: null } };
  expect(validateForm(form, values).map(({ path }) => path)).toEqual([['some']]);
  expect(omitUnset(form, { ...values, some: ['a'] })).toEqual({
    tags: [],
    some: ['a'],
    work: { city: 'Oslo' },
  });
});

test('any schema, however it refers to itself, gives a small form whose defaults can be checked', () => {
  const { schema } = fc.letrec((tie) => ({
    schema: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom({ $ref: '#' }, { $ref: '#/properties/a' }, { $ref: '#/constructor' }, null, 1, 'a', []),
      fc.record(
        {
          type: fc.constantFrom('string', 'array', 'object', ['integer', 'null'], 7),
          properties: fc.dictionary(fc.constantFrom(...'abcdefgh', '__proto__'), tie('schema')),
          items: tie('schema'),
          anyOf: fc.array(tie('schema'), { maxLength: 2 }),
          enum: fc.jsonValue({ maxDepth: 1 }),
          default: fc.jsonValue({ maxDepth: 1 }),
          required: fc.constantFrom(['a'], 'b', null),
        },
        { requiredKeys: [] },
      ),
    ),
  }));
  fc.assert(
    fc.property(schema, (input) => {
      const form = createSchemaForm(input) ?? { fields: [], requirements: [] };
      expect(JSON.stringify(form).length).toBeLessThan(200_000);
      expect(validateForm(form, getDefaultValues(form))).toBeInstanceOf(Array);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('references stop being followed once they stand for too much', () => {
  const $defs = { large: { enum: Array.from({ length: 15_000 }, (_, index) => index) } };
  const properties = { ...Array(4).fill({ $ref: '#/$defs/large' }) };
  const { fields } = createSchemaForm({ $defs, properties });
  expect(fields.map(({ type }) => type)).toEqual(['enum', 'enum', 'json', 'json']);
});
