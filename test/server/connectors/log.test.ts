import { expect, test } from 'vitest';
import { createLog } from '../../../src/server/connectors/log.ts';

test("the log hides everyone's secrets, and a user's errors only their own and the settings'", () => {
  const log = createLog(() => 0);
  log.hide('of-the-settings');
  log.hide('of-ann-herself', 'ann');
  for (let count = 0; count < 1000; count++) log.hide(`of-bob-${count}`, 'bob');
  const text = 'of-the-settings of-ann-herself of-bob-999';
  log.add(text);
  expect(log.lines).toEqual(['1970-01-01T00:00:00.000Z [hidden] [hidden] [hidden]']);
  expect(log.redact(text, 'bob')).toBe('[hidden] of-ann-herself [hidden]');
  expect(log.redact(`${'x'.repeat(3990)}of-the-settings`)).toMatch(/x\[hidden\]$/);
});
