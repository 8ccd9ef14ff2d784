import { expect, test, vi } from 'vitest';
import { createLog } from '../../src/registry/log.ts';

vi.spyOn(console, 'error').mockImplementation(() => {});

test('counts repeats, and protects a quiet source from a noisy one', () => {
  const log = createLog();
  for (let n = 0; n < 3; n++) log.add({ source: 'widget.quiet', kind: 'error', message: 'same' });
  for (let n = 0; n < 1000; n++) log.add({ source: 'widget.noisy', kind: 'error', message: `error ${n}` });
  expect(log.entries.value[0]).toMatchObject({ source: 'widget.quiet', count: 3 });
  expect(log.entries.value).toHaveLength(51);
});
