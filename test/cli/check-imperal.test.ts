import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { copyNotes } from '../server/connectors/imperal/helpers.ts';
import { NOTES, PYTHONS, STAND_IN } from '../server/connectors/imperal/pythons.ts';
import { createTempDir } from '../server/harness.ts';
import { deskshop } from './deskshop.ts';

afterEach(() => vi.unstubAllEnvs());

describe.each(PYTHONS)('check of an Imperal extension, on %s', (_name, python) => {
  test("it reports the validator's findings, and says that it runs code", async () => {
    vi.stubEnv('DESKSHOP_PYTHON', python);
    const { code, out, err } = await deskshop('check', NOTES, '--json');
    const [report] = JSON.parse(out);
    expect(report).toMatchObject({ ok: false, format: 'imperal', slug: 'notes', name: 'Notes' });
    expect(report.errors).toContainEqual({
      code: 'V16',
      message: expect.stringMatching(/add_note.*\. Fix: /),
    });
    expect(report.warnings.map((warning) => warning.code)).toContain('V11');
    expect(err).toContain('runs its code');
    expect(code).toBe(1);
  });
});

test('a missing Python fails the check, and says how to get one', async () => {
  vi.stubEnv('DESKSHOP_PYTHON', join(createTempDir(), 'python'));
  expect(await deskshop('check', NOTES)).toMatchObject({
    code: 1,
    out: expect.stringContaining('Install Python'),
  });
});

test('Python is never run for a bundle, or for a folder that was only found in another', async () => {
  vi.stubEnv('DESKSHOP_PYTHON', STAND_IN);
  const tree = createTempDir();
  for (const path of ['notes', 'widgets/notes']) cpSync(NOTES, join(tree, path), { recursive: true });
  const { out, err } = await deskshop('check', tree, copyNotes({ 'manifest.json': '{}' }), '--json');
  expect(JSON.parse(out).map(({ format }) => format)).toEqual([null, null]);
  expect(err).toBe('');
});
