// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { expect, test, vi } from 'vitest';
import { formSchema } from '../../src/forms/schema.ts';
import createCommandsService from '../../src/services/commands/service.ts';
import createConnectorsService from '../../src/services/connectors/service.ts';
import { createManifest, openTab, settle } from './rig.ts';

const form = formSchema.parse({ fields: { id: {}, tags: { list: true }, key: { type: 'secret' } } });
const WIPE = { id: 'wipe', title: 'Wipe it', form };
const OWNER = createManifest('connector-notes', { connector: 'notes', commands: [WIPE] });

async function open({ isSignedIn = true } = {}) {
  /** What the server has really run. */
  const ran = [];
  async function request(_method, _path, body) {
    if (body.function === 'wipe' && body.needsConfirmation)
      return { ok: false, error: { code: 'confirmation_required', message: '' } };
    ran.push(body);
    return body.function === 'fail'
      ? { ok: false, error: { code: 'nope', message: 'No.' } }
      : { ok: true, data: 1 };
  }
  const server = { client: signal({ user: signal(isSignedIn ? { id: 'ann' } : undefined), request }) };
  const tab = await openTab(
    [OWNER, createManifest('widget', { permissions: ['events', 'calls'] })],
    undefined,
    server,
  );
  const [owner, widget] = [await tab.start('connector-notes'), await tab.start('widget')];
  owner.record.grants.push('connector:notes');
  const service = tab.host.getService(createConnectorsService);
  const nextQuestion = () => vi.waitUntil(() => service.confirmations.waiting.value[0]);
  return { ...tab, owner, widget, service, ran, nextQuestion };
}

test('a widget calls only the functions that it was granted, and never as a view', async () => {
  const { widget, ran } = await open();
  const call = (name, params?) => widget.calls.call('connector-notes', name, params);
  await expect(call('list')).rejects.toMatchObject({ code: 'permission_denied' });
  expect(widget.denied).toEqual(['connector:notes/list']);
  widget.record.grants = ['connector:notes/list'];
  expect(await call('list')).toBe(1);
  await expect(call('fail')).rejects.toMatchObject({ code: 'permission_denied' });
  widget.record.grants = ['connector:notes'];
  await expect(call('fail')).rejects.toMatchObject({ code: 'nope', message: 'No.' });
  await expect(call('list', [1])).rejects.toMatchObject({ code: 'invalid_arguments' });
  await expect(widget.call('connectors.call', { name: 'list', params: {} })).rejects.toMatchObject({
    code: 'not_available',
  });
  await expect(widget.calls.call('connector-other', 'list')).rejects.toMatchObject({ code: 'not_installed' });
  await expect(widget.calls.call('todo', 'list')).rejects.toMatchObject({ code: 'permission_denied' });
  expect(ran).toMatchObject([
    { function: 'list', fromView: false },
    { function: 'fail', fromView: false },
  ]);
});

test("a connector's own views and commands need its grant, and a server", async () => {
  const { owner, host, ran } = await open();
  owner.record.grants = [];
  const denied = { code: 'permission_denied' };
  await expect(owner.call('connectors.request', { method: 'read', params: {} })).rejects.toMatchObject(
    denied,
  );
  await expect(host.getService(createCommandsService).run(OWNER, WIPE, {})).rejects.toMatchObject(denied);
  expect(ran).toEqual([]);
  const signedOut = await open({ isSignedIn: false });
  await expect(signedOut.owner.call('connectors.call', { name: 'list', params: {} })).rejects.toThrow(
    'Sign in',
  );
});

test('a destructive command asks first, without showing a secret or sending what was left empty', async () => {
  const { host, ran, nextQuestion } = await open();
  const running = host
    .getService(createCommandsService)
    .run(OWNER, WIPE, { id: 'a', tags: [], key: 'hunter2' });
  const question = await nextQuestion();
  expect([question.title, question.params, ran]).toEqual(['Wipe it', { id: 'a', key: '••••••••' }, []]);
  question.answer(true);
  expect(await running).toBe(1);
  expect(ran.map(({ params }) => params)).toEqual([{ id: 'a', key: 'hunter2' }]);
});

test('a widget cannot keep asking, and its question goes with its frame', async () => {
  const { widget, service, ran, nextQuestion } = await open();
  widget.record.grants.push('connector:notes');
  const wipe = () => widget.calls.call('connector-notes', 'wipe').catch(({ code }) => code);
  const use = () => Object.assign(widget.caller.activity, { inputAt: performance.now() + 1 });
  for (let refusals = 0; refusals < 3; refusals++) {
    use();
    const asking = wipe();
    const question = await nextQuestion();
    expect([question.callerLabel, await wipe()]).toEqual(['widget', 'rate_limited']);
    widget.caller.activity.inputAt = 0;
    question.answer(false);
    expect([await asking, await wipe()]).toEqual(['consent_declined', 'rate_limited']);
  }
  use();
  expect(await wipe()).toBe('rate_limited');

  const other = await open();
  const asking = other.owner.call('connectors.call', { name: 'wipe', params: {} });
  await other.nextQuestion();
  other.owner.stop();
  await expect(asking).rejects.toMatchObject({ code: 'consent_declined' });
  expect([service, other.service].flatMap(({ confirmations }) => confirmations.waiting.value)).toEqual([]);
  expect([...ran, ...other.ran]).toEqual([]);
});

test('events reach the views, and widgets that were granted the whole connector', async () => {
  const { owner, widget, service } = await open();
  const [inView, inWidget] = [vi.fn(), vi.fn()];
  owner.guest.channel('connectors').on('event', inView);
  widget.events.subscribe('connector-notes.*', inWidget);
  await vi.waitFor(async () => {
    service.deliver({ connector: 'other', event: { name: 'added', data: 0 } });
    widget.record.grants = ['events', 'connector:notes/list'];
    service.deliver({ connector: 'notes', event: { name: 'added', data: 1 } });
    widget.record.grants.push('connector:notes');
    service.deliver({ connector: 'notes', event: { name: 'added', data: 2 } });
    await settle();
    expect(inWidget).toHaveBeenCalled();
  });
  expect(inWidget.mock.calls).toEqual([[2, 'connector-notes.added', 'connector-notes']]);
  expect(new Set(inView.mock.calls.map(([{ data }]) => data))).toEqual(new Set([1, 2]));
});
