import { expect, test } from 'vitest';
import { CONTROL_VALUES } from '../../../src/protocol/assistant-definitions.ts';
import { parseObject, readField, toKebabCase, writeField } from '../../../src/shop/extensions/draft.ts';
import { CONTROL_SETTINGS } from '../../../src/shop/extensions/type-info.ts';

test('a field changes its own key, and leaves the others', () => {
  const definition = { colors: { accent: 'red', border: 'blue' }, applies_to: ['a', 'b'], mine: 1 };
  const list = { path: 'applies_to', kind: 'list' };
  expect(readField(definition, list)).toBe('a, b');
  expect(readField(definition, { path: 'fonts.body' })).toBe('');
  expect(writeField(definition, list, ' c, ')).toEqual({ ...definition, applies_to: ['c'] });
  expect(writeField(definition, list, '').applies_to).toBeUndefined();
  expect(writeField(definition, { path: 'colors.accent' }, 'teal').colors).toEqual({
    accent: 'teal',
    border: 'blue',
  });
});

test("a control's value is a number where it looks like one, but a secret is always text", () => {
  const field = { path: 'value', kind: 'value' };
  expect(writeField({ setting: 'budget.daily_limit_usd' }, field, '0').value).toBe(0);
  expect(writeField({ setting: 'credential.pin' }, field, '1234').value).toBe('1234');
});

test('a secret that was typed before its setting becomes text, and an emptied button is removed', () => {
  expect(writeField({ value: 1234 }, { path: 'setting' }, 'credential.pin').value).toBe('1234');
  expect(writeField({ button: { label: 'Go' } }, { path: 'button.label' }, '').button).toBeUndefined();
});

test('the editor suggests every setting that is enforced', () => {
  expect(CONTROL_SETTINGS).toEqual(Object.keys(CONTROL_VALUES));
});

test('a name may be typed as words, and wrong JSON is named', () => {
  expect([' Café Notes! ', 'a--b', '日本'].map(toKebabCase)).toEqual(['cafe-notes', 'a-b', '日本']);
  expect(() => parseObject('{', 'The trigger')).toThrow('The trigger is not valid JSON');
  expect(() => parseObject('[]', 'The trigger')).toThrow('must be a JSON object');
});
