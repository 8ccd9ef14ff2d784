import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createPolicy } from '../../src/sandbox/policy.ts';
import { isGuestMessage } from '../../src/sandbox/protocol.ts';

test('accepts well-formed messages', () => {
  const writes = [
    { key: 'a', text: '1' },
    { key: 'b', text: null },
  ];
  expect(isGuestMessage({ type: 'write', writes, expectedToFit: true })).toBe(true);
  expect(isGuestMessage({ type: 'call', id: 1, method: 'files.read', json: '{}' })).toBe(true);
  expect(isGuestMessage({ type: 'mounted' })).toBe(true);
});

test.each([
  [['mounted']],
  [{ type: 'constructor' }],
  [{ type: 'mounted', extra: 1 }],
  [{ type: 'call', id: '1', method: 'files.read', json: '{}' }],
  [{ type: 'call', id: 1, method: 'files.read' }],
  [{ type: 'write', writes: null, expectedToFit: true }],
  [{ type: 'write', writes: [{ key: 'a', text: 1 }], expectedToFit: true }],
  [{ type: 'write', writes: new Array(3), expectedToFit: true }],
])('rejects %j', (message) => {
  expect(isGuestMessage(message)).toBe(false);
});

test('checks any value without throwing', () => {
  const message = fc.record({
    type: fc.constantFrom('write', 'call', 'pointer'),
    writes: fc.anything(),
    expectedToFit: fc.anything(),
  });
  fc.assert(
    fc.property(fc.oneof(fc.anything(), message), (data) => typeof isGuestMessage(data) === 'boolean'),
    { seed: 7 },
  );
});

test('only bare origins get into a policy', () => {
  const policy = createPolicy(['https://api.example.com', '*', 'https://a.example; script-src *', 'https:']);
  expect(policy).toBe(createPolicy(['https://api.example.com']));
  expect(createPolicy([])).toContain("frame-src 'none'");
});
