import fc from 'fast-check';
import { expect, test } from 'vitest';
import { policyFor } from '../../src/sandbox/policy.ts';
import { isGuestMessage } from '../../src/sandbox/protocol.ts';

test('takes well-formed messages', () => {
  expect(
    isGuestMessage([
      'write',
      [
        ['a', '1'],
        ['b', null],
      ],
      true,
    ]),
  ).toBe(true);
  expect(isGuestMessage(['call', 1, 'files.read', '{}'])).toBe(true);
  expect(isGuestMessage(['mounted'])).toBe(true);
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
  expect(isGuestMessage(message)).toBe(false);
});

test('judges anything without throwing', () => {
  const message = fc.tuple(fc.constantFrom('write', 'call', 'pointer'), fc.anything(), fc.anything());
  fc.assert(
    fc.property(fc.oneof(fc.anything(), message), (data) => typeof isGuestMessage(data) === 'boolean'),
    { seed: 7 },
  );
});

test('only bare origins get into a policy', () => {
  const policy = policyFor(['https://api.example.com', '*', 'https://a.example; script-src *', 'https:']);
  expect(policy).toBe(policyFor(['https://api.example.com']));
  expect(policyFor([])).toContain("frame-src 'none'");
});
