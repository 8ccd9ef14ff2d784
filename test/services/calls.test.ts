import { expect, test } from 'vitest';
import { formSchema } from '../../src/forms/schema.ts';
import createCommands from '../../src/services/commands/service.ts';
import { createManifest, openTab } from './rig.ts';

async function setUp() {
  const exposes = { add: '1.2.0', wait: '1.0.0', fail: '1.0.0', again: '1.0.0' };
  const { start, host } = await openTab([
    createManifest('asker', { permissions: ['calls'] }),
    createManifest('maths', { exposes, permissions: ['calls'] }),
    createManifest('asleep', { exposes }),
  ]);
  const [asker, maths] = [await start('asker'), await start('maths')];
  await start('asleep', { mounted: new Promise(() => {}) });
  maths.calls.expose('add', async ([a, b], from) => ({ sum: a + b, from }));
  maths.calls.expose('wait', () => new Promise(() => {}));
  maths.calls.expose('fail', () => Promise.reject(new Error('No luck')));
  maths.calls.expose('hidden', () => 'not in the manifest');
  maths.calls.expose('again', () => maths.calls.call('maths', 'again'));
  return { host, asker, maths, call: asker.calls.call };
}

test('a call within the range is answered, by slug or id, and names its caller', async () => {
  const { call } = await setUp();
  expect(await call('maths', 'add', [1, 2], { range: '^1.1' })).toEqual({ sum: 3, from: 'asker' });
  expect(await call('odd/maths', 'add', [2, 2])).toMatchObject({ sum: 4 });
});

test.each([
  [['nobody', 'add'], 'not_installed', '"nobody" is not installed'],
  [['maths', 'hidden'], 'not_found', 'exposes no "hidden"'],
  [['maths', 'toString'], 'not_found', 'exposes no "toString"'],
  [['maths', 'add', [], { range: '^2.0.0' }], 'not_available', '1.2.0, which is outside ^2.0.0'],
  [['maths', 'add', [], { range: 'newest' }], 'invalid_arguments', 'such as ^1.0.0'],
  [['maths', 'wait', null, { timeout: 5 }], 'timeout', 'maths did not answer'],
  [['asleep', 'add', null, { timeout: 5 }], 'timeout', 'asleep did not answer'],
  [['maths', 'fail'], 'script_error', 'No luck'],
  [['maths', 'again'], 'rate_limited', 'still waiting'],
])('%j fails with %s', async (args, code, message) => {
  const { call } = await setUp();
  await expect(call(...args)).rejects.toMatchObject({ code, message: expect.stringContaining(message) });
});

test('calling needs the permission', async () => {
  const { asker, call } = await setUp();
  asker.record.grants.length = 0;
  await expect(call('maths', 'add', [1, 2])).rejects.toMatchObject({ code: 'permission_denied' });
});

test('a command gets valid arguments only, and no bundle can run one', async () => {
  const { host, asker, maths } = await setUp();
  const command = {
    id: 'double',
    form: formSchema.parse({ fields: { n: { type: 'integer', required: true } } }),
  };
  const run = (args) => host.getService(createCommands).run(maths.record.manifest, command, args);
  maths.onCommand('double', ({ n }) => n * 2);
  expect(await run({ n: 21 })).toBe(42);
  await expect(run({})).rejects.toThrow('Fill in N.');
  await expect(asker.call('commands.run', {})).rejects.toMatchObject({ code: 'not_found' });
});

test.each([
  ['todo', 'list', 'todos'],
  ['odd/todo', 'remove', 'todos-write'],
  ['pomodoro', 'sessions', 'focus'],
])('calling %s for "%s" needs %s too', async (target, name, permission) => {
  const slug = target.replace('odd/', '');
  const { start } = await openTab([
    createManifest('asker', { permissions: ['calls'] }),
    createManifest(slug, { exposes: { [name]: '1.0.0' } }),
  ]);
  const asker = await start('asker');
  (await start(slug)).calls.expose(name, () => 'private');
  await expect(asker.calls.call(target, name)).rejects.toMatchObject({ code: 'permission_denied' });
  asker.record.grants.push(permission);
  expect(await asker.calls.call(target, name)).toBe('private');
});
