import { Ajv } from 'ajv';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { validateField } from '../../../../src/forms/validate.ts';
import { getDefaultValues } from '../../../../src/forms/values.ts';
import type { SchemaObject } from '../../../../src/protocol/limacharlie.ts';
import { checkValues } from '../../../../src/server/connectors/limacharlie/check-values.ts';
import { toJsonSchema } from '../../../../src/server/connectors/limacharlie/json-schema.ts';
import { readObject } from '../../../../src/server/connectors/limacharlie/read-fields.ts';
import { readSchema } from '../../../../src/server/connectors/limacharlie/read-schema.ts';

const UUID = '7b1e0c52-3c0d-4a57-9d55-0d2f6a1c9e01';
const ajv = new Ajv({ strict: false, validateFormats: false });
const listProblems = (form: SchemaObject, values: object): string[] =>
  checkValues(form, values as never).problems.map(({ message }) => message);
const nested = { fields: { n: { data_type: 'integer' } }, requirements: [['n']] };

const CASES: [field: { data_type: string; [key: string]: unknown }, good: unknown, bad: unknown][] = [
  [{ data_type: 'string' }, 'a', 1],
  [{ data_type: 'text' }, 'a\nb', []],
  [{ data_type: 'integer', filter: { min: 1, max: 5 } }, 5, 6],
  [{ data_type: 'integer', filter: { min: 0, max: 0 } }, 9, 1.5],
  [{ data_type: 'bool' }, false, 'false'],
  [{ data_type: 'enum', enum_values: ['a', 2, true] }, true, '2'],
  [{ data_type: 'complex_enum', complex_enum_values: [{ label: 'A', value: 'a' }] }, 'a', 'A'],
  [{ data_type: 'complex_enum', enum_values: [{ label: 'A', value: 'a' }], is_list: true }, ['a'], 'a'],
  [{ data_type: 'secret' }, 's', 1],
  [{ data_type: 'sid' }, UUID, 'laptop'],
  [{ data_type: 'oid' }, UUID, `${UUID}0`],
  [{ data_type: 'platform' }, 'office365', 'mac os'],
  [{ data_type: 'platform', filter: { platforms: ['linux'] } }, 'linux', 'windows'],
  [{ data_type: 'architecture' }, 'arm64', 'x 64'],
  [{ data_type: 'sensor_selector' }, '(plat == linux) and "a)" in tags', '"web in tags'],
  [{ data_type: 'event_name', filter: { whitelist: ['A'] } }, 'A', 'B'],
  [{ data_type: 'event_name', filter: { blacklist: ['A'] } }, 'B', 'A'],
  [{ data_type: 'tag' }, 'ext:vip', 'a,b'],
  [{ data_type: 'duration', filter: { min: 1000 } }, 1000, 999],
  [{ data_type: 'time' }, 1_700_000_000_000, '2023-11-14'],
  [{ data_type: 'url' }, 'https://example.com/a', 'javascript:alert(1)'],
  [{ data_type: 'domain' }, 'bücher.example.com', 'https://example.com'],
  [{ data_type: 'yaml' }, 'a: 1\n---\nb: [2]', 'a: [1'],
  [{ data_type: 'code' }, 'a: [1', {}],
  [{ data_type: 'yara_rule' }, 'rule a { condition: true }', 1],
  [{ data_type: 'yara_rule_name' }, 'my-rule', 'my rule'],
  [{ data_type: 'object' }, { any: 1 }, 'text'],
  [{ data_type: 'object', object: nested, is_list: true }, [{ n: 1 }], [{}]],
  [{ data_type: 'record', object: nested }, { a: { n: 1 } }, { a: { n: 'x' } }],
  [
    { data_type: 'record', object: { ...nested, key: { data_type: 'sid' } } },
    { [UUID]: { n: 1 } },
    { a: { n: 1 } },
  ],
  [{ data_type: 'string', filter: { valid_re: '(?i)\\A(?P<word>[a-z]+)\\z' } }, 'Ab', 'a1'],
  [{ data_type: 'string', filter: { invalid_re: '^\\p{Lu}' } }, 'élan', 'Élan'],
  [{ data_type: 'string', filter: { valid_re: '^(a+)+$' } }, 'aaa', `${'a'.repeat(60)}!`],
  [{ data_type: 'json', is_list: true }, [{ a: null }], {}],
];

test.each(CASES)('%j takes %j and refuses %j', (field, good, bad) => {
  const form = readObject({ fields: { value: field } });
  expect(checkValues(form, { value: good as never })).toEqual({ values: { value: good }, problems: [] });
  expect(ajv.validate(toJsonSchema(form), { value: good })).toBe(true);
  expect(listProblems(form, { value: bad })).toHaveLength(1);
});

test('a group of requirements takes exactly one value, and a default only if nothing was entered', () => {
  const form = readObject({
    fields: { line: { default_value: 'ls' }, tokens: { is_list: true }, all: { data_type: 'bool' }, key: {} },
    requirements: [['line', 'tokens', 'all'], ['key', 'gone'], [], null],
  });
  expect(listProblems(form, { key: ' ' })).toEqual(['Fill in Key.']);
  expect(checkValues(form, { key: 'k', tokens: null, all: false }).values).toEqual({ key: 'k', line: 'ls' });
  expect(checkValues(form, { key: 'k', line: 'ls', tokens: ['a'] }).values).toEqual({
    key: 'k',
    tokens: ['a'],
  });
  expect(listProblems(form, { key: 'k', line: 'pwd', all: true })).toEqual([
    'Fill in only one of Line or Tokens or All.',
  ]);
  expect(listProblems(form, { key: 'k', kye: 1 })).toEqual(['There is no field "kye".']);
});

test('the requirements of an optional object apply once something is entered in it', () => {
  const fields = { ...nested.fields, on: { data_type: 'bool' }, unit: { default_value: 's' } };
  const form = readObject({ fields: { limit: { data_type: 'object', object: { ...nested, fields } } } });
  expect(checkValues(form, getDefaultValues(form))).toEqual({ values: {}, problems: [] });
  expect(listProblems(form, { limit: { on: true } })).toEqual(['Fill in N.']);
  expect(checkValues(form, { limit: { n: 1 } }).values).toEqual({ limit: { n: 1, unit: 's' } });
});

test("reads Python's nulls and Go's omissions as the same schema", () => {
  const unset = {
    label: '',
    description: '',
    is_list: false,
    default_value: null,
    object: null,
    enum_values: null,
  };
  const python = {
    fields: {
      last: { ...unset, data_type: null, display_index: null, placeholder: null, filter: {} },
      rows: {
        ...unset,
        data_type: 'record',
        display_index: 1,
        object: { ...nested, key: null, list_element_name: 'row' },
      },
    },
    requirements: [],
    supported_actions: null,
  };
  const go = {
    fields: {
      last: { data_type: '', description: '', filter: {} },
      rows: { data_type: 'record', display_index: 1, object: { ...nested, key: {}, element_name: 'row' } },
    },
    requirements: null,
  };
  expect(readObject(python)).toEqual(readObject(go));
  expect(readObject(go).fields).toMatchObject([
    { label: 'Rows', display: 'table', itemLabel: 'row', key: { label: 'Key' } },
    { label: 'Last', type: 'string' },
  ]);
});

test('every schema gets tabs that reach its configuration', () => {
  const request_schema = { a: {}, b: { is_default: true }, hidden: { is_user_facing: false } };
  const config_schema = nested;
  const readTabs = (schema: object): string[] =>
    readSchema(schema).tabs.map(({ title, layout, actions }) => `${title}:${layout}:${actions}`);
  expect(readTabs({ request_schema, config_schema })).toEqual([
    'Actions:action:b,a',
    'Configuration:config:',
  ]);
  expect(readTabs({ request_schema: { hidden: request_schema.hidden }, config_schema })).toEqual([
    'Configuration:config:',
  ]);
  expect(readTabs({ request_schema: null })).toEqual(['About:description:']);
  expect(readTabs({ request_schema, layout: 'editor' })).toEqual(['Editor:editor:b']);
  const views = [
    { name: '', layout_type: 'action', default_requests: ['a', 'gone'] },
    { name: 'Guide', layout: 'editor', default_action: 'a' },
    { name: 'Token', layout_type: 'key', default_requests: null },
    { name: 'Empty', layout_type: 'config' },
  ];
  expect(readTabs({ request_schema, views })).toEqual([
    'Actions:action:a',
    'Guide:editor:a',
    'Token:key:',
    'Empty:action:b,a',
  ]);
});

test('any schema is read into forms that have valid defaults, a valid JSON Schema and no hidden errors', () => {
  const junk = fc.jsonValue({ maxDepth: 1 });
  const orJunk = (likely: fc.Arbitrary<unknown>) => fc.oneof({ weight: 5, arbitrary: likely }, junk);
  const some = (shape: Record<string, fc.Arbitrary<unknown>>) =>
    orJunk(
      fc.record(Object.fromEntries(Object.entries(shape).map(([key, each]) => [key, orJunk(each)])), {
        requiredKeys: [],
      }),
    );
  const name = fc.constantFrom('a', 'b', 'key', '', '_', 'constructor', '__proto__');
  const names = fc.array(name, { maxLength: 3 });
  const createObject = (depth: number): fc.Arbitrary<unknown> =>
    some({
      fields: fc.dictionary(
        name,
        some({
          data_type: fc.constantFrom(
            'record',
            'object',
            'toString',
            ...CASES.map(([field]) => field.data_type),
          ),
          label: name,
          is_list: fc.boolean(),
          default_value: junk,
          display_index: fc.nat(3),
          enum_values: fc.array(some({ value: name, reference_link: name }), { maxLength: 3 }),
          filter: some({ min: fc.integer(), max: fc.integer(), whitelist: names, valid_re: fc.string() }),
          object: depth > 0 ? createObject(depth - 1) : junk,
        }),
        { maxKeys: 4 },
      ),
      key: some({ name, data_type: fc.constantFrom('sid', 'record', 'integer') }),
      requirements: fc.array(names, { maxLength: 2 }),
    });
  const object = createObject(2);
  const schemas = fc.record({
    config_schema: object,
    request_schema: orJunk(fc.dictionary(name, some({ parameters: object, label: name }), { maxKeys: 2 })),
    views: orJunk(
      fc.array(some({ name, layout_type: fc.constantFrom('editor', 'config'), default_requests: names })),
    ),
  });

  function expectSound({ fields, requirements }: SchemaObject): void {
    expect(fields.map((field) => field.name)).toEqual(expect.arrayContaining(requirements.flat()));
    for (const field of fields) {
      expect(field.label).not.toBe('');
      expect(validateField(field, field.default)).toEqual([]);
      if (field.type === 'enum') expect(field.options).not.toHaveLength(0);
      if (field.key) expect(field.form?.fields.map((each) => each.name)).not.toContain(field.key.name);
      if (field.form) expectSound(field.form);
    }
  }
  fc.assert(
    fc.property(schemas, fc.dictionary(name, fc.jsonValue({ maxDepth: 2 })), (raw, given) => {
      const { config, actions, tabs } = readSchema(JSON.parse(JSON.stringify(raw)));
      expect(tabs).not.toHaveLength(0);
      expect(actions.map((action) => action.name)).toEqual(
        expect.arrayContaining(tabs.flatMap((tab) => tab.actions)),
      );
      for (const form of [config, ...actions.map(({ parameters }) => parameters)]) {
        expectSound(form);
        expect(ajv.validateSchema(toJsonSchema(form))).toBe(true);
        const { values, problems } = checkValues(form, given as never);
        if (problems.length === 0) expect(checkValues(form, values).problems).toEqual([]);
      }
    }),
    { seed: 22, numRuns: 400 },
  );
});

test('neither many slow values nor a huge schema can keep the server busy', () => {
  const read = (fields) => readSchema({ config_schema: { fields } }).config;
  const form = read({ tags: { data_type: 'string', is_list: true, filter: { valid_re: '^a$' } } });
  let time = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => (time += 100));
  const { problems } = checkValues(form, { tags: Array(50).fill('a') });
  clock.mockRestore();
  expect(problems).toMatchObject([{ message: expect.stringContaining('takes too long') }]);
  expect(() => read({ ...Array(301).fill({}) })).toThrow('over 300 fields');
});
