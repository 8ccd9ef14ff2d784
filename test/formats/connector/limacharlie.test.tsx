// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { expect, test, vi } from 'vitest';
import { ExtensionContext } from '../../../src/formats/connector/limacharlie/extension.ts';
import { prefill } from '../../../src/formats/connector/limacharlie/prefill.ts';
import { ResponseView } from '../../../src/formats/connector/limacharlie/response-view.tsx';
import { omitUnset } from '../../../src/forms/values.ts';
import { readObject } from '../../../src/server/connectors/limacharlie/read-fields.ts';
import { readSchema } from '../../../src/server/connectors/limacharlie/read-schema.ts';
import { createDrafts, readDrafts } from '../../../src/ui/form/draft.ts';
import { FormView } from '../../../src/ui/form/form-view.tsx';

const limits = {
  data_type: 'record',
  object: {
    key: { name: 'team', data_type: 'tag' },
    fields: { most: { data_type: 'integer' } },
    supported_actions: ['edit'],
  },
};
const FORM = readObject({
  fields: {
    limits,
    link: { data_type: 'url' },
    since: { data_type: 'time' },
    key: { data_type: 'secret' },
    kinds: {
      data_type: 'complex_enum',
      is_list: true,
      complex_enum_values: [
        { value: 'a', label: 'First', category_key: 'Early', reference_link: 'https://example.com/a' },
        { value: 'b', label: 'Second', category_key: 'Early', reference_link: 'javascript:alert(1)' },
        { value: 'c', label: 'Third' },
      ],
    },
  },
});

function showResponse(data) {
  const root = document.createElement('div');
  const extension = { schema: readSchema({ request_schema: { edit: {} } }), openAction: vi.fn() };
  render(
    <ExtensionContext.Provider value={extension as never}>
      <ResponseView form={FORM} data={data} />
    </ExtensionContext.Provider>,
    root,
  );
  const readTexts = (selector) => [...root.querySelectorAll(selector)].map((each) => each.textContent);
  return { root, readTexts, openAction: extension.openAction };
}

test("a record is a table, whose follow-up gets the row's key and the values around it", () => {
  const { root, readTexts, openAction } = showResponse({
    limits: { blue: { most: 4, note: 'x' } },
    key: 'new-key',
  });
  expect(readTexts('th')).toEqual(['Team', 'Most', 'Note', 'Actions']);
  expect(root.textContent).not.toContain('new-key');
  root.querySelector('td button').click();
  expect(openAction.mock.calls).toMatchObject([
    [{ name: 'edit' }, { team: 'blue', most: 4, key: 'new-key' }],
  ]);
});

test('a response that does not fit its schema is still shown, and only web addresses become links', () => {
  const { root, readTexts } = showResponse({
    limits: 'none',
    link: 'javascript:alert(1)',
    since: 1e300,
    kinds: ['a', 'b', 'z'],
    more: 1,
  });
  expect(readTexts('dd')).toEqual(['none', 'javascript:alert(1)', '1e+300', 'FirstSecondz', '1']);
  expect([...root.querySelectorAll('a')].map(({ href }) => href)).toEqual(['https://example.com/a']);
  expect(showResponse(['plain']).root.textContent).toBe('plain');
});

test('a follow-up takes only the values that fit its fields', () => {
  const source = {
    limits: { blue: { most: 4, note: 'x' } },
    since: 'today',
    key: '[hidden]',
    kinds: 'c',
    more: 1,
  };
  expect(omitUnset(FORM, prefill(FORM, source))).toEqual({ limits: { blue: { most: 4 } }, kinds: ['c'] });
});

test("a record's rows need keys that differ, and a key with nothing under it is kept", () => {
  const values = { limits: { red: { most: 1 }, blue: { most: null } } };
  const drafts = createDrafts(FORM, values);
  expect(omitUnset(FORM, readDrafts(FORM, drafts).values)).toEqual({
    limits: { red: { most: 1 }, blue: {} },
  });
  const readProblems = (key) => {
    drafts[0].children[1].children[0].text = key;
    return readDrafts(FORM, drafts).problems;
  };
  expect(readProblems('red')).toEqual([
    { path: ['limits', 1, 'team'], message: 'Team "red" is used twice.' },
  ]);
  expect(readProblems('')).toEqual([{ path: ['limits', 1, 'team'], message: 'Fill in Team.' }]);
});

test("a category's box ticks all of its options, and clears them", () => {
  const root = document.body.appendChild(document.createElement('div'));
  const onSubmit = vi.fn();
  render(<FormView id="form" form={FORM} initial={{ kinds: ['c', 'a'] }} onSubmit={onSubmit} />, root);
  for (const expected of [['c', 'a', 'b'], ['c']]) {
    act(() => root.querySelector('.ds-checklist input').click());
    root.querySelector('form').dispatchEvent(new Event('submit'));
    expect(onSubmit.mock.lastCall[0].kinds).toEqual(expected);
  }
});
