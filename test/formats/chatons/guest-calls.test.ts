import { expect, test, vi } from 'vitest';
import { serveCalls } from '../../../src/formats/chatons/guest-calls.ts';
import { getDefaultValues } from '../../../src/forms/values.ts';

const field = (name, type, list = false) => ({ name, type, list, label: name, description: '' });
const form = {
  fields: [field('query', 'string'), field('limit', 'integer'), field('tags', 'string', true)],
  requirements: [['query']],
};

test.each([
  ['a handler gets only what was filled in', { entry: 'handler.js' }, { query: 'a' }],
  ['a page gets every field', undefined, { query: 'a', limit: null, tags: [] }],
])('from the palette, %s', async (_, handler, expected) => {
  const onCommand = vi.fn();
  const callBackEnd = vi.fn();
  const manifest = { exposes: {}, commands: [{ id: 'find', form }], extra: { quickActions: {}, handler } };
  serveCalls({ ctx: { onCommand }, manifest } as never, callBackEnd);
  await onCommand.mock.calls[0][1]({ ...getDefaultValues(form), query: 'a' });
  expect(callBackEnd.mock.calls).toEqual([['find', expected]]);
});
