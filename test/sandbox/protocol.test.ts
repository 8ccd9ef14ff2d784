import fc from 'fast-check';
import { expect, test } from 'vitest';
import { policyFor } from '../../src/sandbox/policy.ts';
import { isToHost } from '../../src/sandbox/protocol.ts';

test('takes well-formed messages', () => {
  expect(
    isToHost([
      'write',
      [
        ['a', '1'],
        ['b', null],
      ],
      true,
    ]),
  ).toBe(true);
  expect(isToHost(['call', 1, 'files.read', '{}'])).toBe(true);
  expect(isToHost(['mounted'])).toBe(true);
});

test.each([
  [{ type: 'mounted' }],
  [['constructor']],
  [['mounted', 1]],
  [['call', '1', 'files.read', '{}']],
  [['write', null, true]],
  [['write', [['a', 1]], true]],
  [['write', new Array(3), true]],
])('refuses %j', (message) => {
  expect(isToHost(message)).toBe(false);
});

test('judges anything without throwing', () => {
  const message = fc.tuple(fc.constantFrom('write', 'call', 'pointer'), fc.anything(), fc.anything());
  fc.assert(
    fc.property(fc.oneof(fc.anything(), message), (data) => typeof isToHost(data) === 'boolean'),
    { seed: 7 },
  );
});

test('only bare origins get into a policy', () => {
  const policy = policyFor(['https://api.example.com', '*', 'https://a.example; script-src *', 'https:']);
  expect(policy).toBe(policyFor(['https://api.example.com']));
  expect(policyFor([])).toContain("frame-src 'none'");
});
