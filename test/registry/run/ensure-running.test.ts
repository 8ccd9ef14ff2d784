// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createServiceHost } from '../../../src/registry/service-host.ts';

function createRecord(slug, standsIn) {
  const views = [{ name: 'background', kind: 'background', standsIn }];
  return { manifest: { type: 'app', slug, id: `chatons/${slug}`, name: slug, entry: 'index.html', views } };
}

/** The background view of `notes` replaces its main view. That of `mail` runs alongside it. */
function setUp() {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  const instances = {};
  const host = createServiceHost({
    store: { layout: { cards: signal([]), wasRemoved: () => false }, prefs: { get() {} } },
    runnable: signal([createRecord('notes', true), createRecord('mail', false)]),
    signal: controller.signal,
    run,
  });

  function addCaller(target) {
    const caller = { ...target, mounted: Promise.resolve() };
    host.callers.value = [...host.callers.value, caller];
    return caller;
  }

  function removeCaller(caller) {
    host.callers.value = host.callers.value.filter((other) => other !== caller);
  }

  function run(target, container) {
    const caller = addCaller(target);
    const stop = vi.fn(async () => {
      // A real teardown is asynchronous, and its frame must stay in the document until it has saved.
      await Promise.resolve();
      instance.wasConnectedAtTeardown = container.isConnected;
      removeCaller(caller);
    });
    const instance = { container, stop, state: signal({ status: 'running' }) };
    instances[target.slug] = instance;
    return instance;
  }

  return { host, controller, instances, addCaller, removeCaller };
}

async function expectStopped(instance) {
  await expect.poll(() => instance.container.isConnected).toBe(false);
  expect(instance.stop).toHaveBeenCalledOnce();
  expect(instance.wasConnectedAtTeardown).toBe(true);
}

test('a background view starts once, hidden, however many calls need it', async () => {
  const { host, instances } = setUp();
  const [first, second] = await Promise.all([host.ensureRunning('notes'), host.ensureRunning('notes')]);
  expect(first).toMatchObject({ slug: 'notes', view: 'background' });
  expect(second).toBe(first);
  expect(host.callers.value).toHaveLength(1);
  expect(instances.notes.container).toMatchObject({ hidden: true, isConnected: true });
});

test('a background view that replaces the main view stops when that starts, and returns after it', async () => {
  const { host, instances, addCaller, removeCaller } = setUp();
  const background = await host.ensureRunning('notes');
  const main = addCaller({ slug: 'notes' });
  await expectStopped(instances.notes);
  expect(await host.ensureRunning('notes')).toBe(main);

  removeCaller(main);
  const restarted = await host.ensureRunning('notes');
  expect(restarted.view).toBe('background');
  expect(restarted).not.toBe(background);
});

test('any other background view keeps running beside the main view', async () => {
  const { host, instances, addCaller } = setUp();
  const [background] = await Promise.all([host.ensureRunning('mail'), host.ensureRunning('notes')]);
  addCaller({ slug: 'mail' });
  expect(await host.ensureRunning('mail')).toBe(background);
  expect(instances.mail.stop).not.toHaveBeenCalled();
  expect(instances.notes.stop).not.toHaveBeenCalled();
});

test('every background view stops when the desktop closes', async () => {
  const { host, controller, instances } = setUp();
  await Promise.all([host.ensureRunning('notes'), host.ensureRunning('mail')]);
  controller.abort();
  await expectStopped(instances.notes);
  await expectStopped(instances.mail);
});

test('a background view that has already stopped is not stopped again when the desktop closes', async () => {
  const { host, controller, instances, addCaller } = setUp();
  await host.ensureRunning('notes');
  addCaller({ slug: 'notes' });
  controller.abort();
  await expectStopped(instances.notes);
});

test('a background view that has frozen starts again only when that is asked for', async () => {
  const { host, instances } = setUp();
  await host.ensureRunning('mail');
  const { state } = instances.mail;
  state.value = { status: 'failed', code: 'hung', message: 'It stopped responding.' };
  instances.mail.retry = () => {
    state.value = { status: 'loading' };
  };
  await expect(host.ensureRunning('mail')).rejects.toThrow('It stopped responding.');
  expect(await host.ensureRunning('mail', true)).toMatchObject({ view: 'background' });
});

test("a call goes to a card that someone else shares only if none of the user's own is running", async () => {
  const manifest = {
    type: 'widget',
    slug: 'list',
    id: 'odd/list',
    name: 'List',
    entry: 'widget.js',
    views: [],
  };
  const cards = signal(['theirs', 'mine'].map((id) => ({ id, widgetId: 'odd/list' })));
  const prefs = { get: (name) => (name === 'shared:theirs' ? { role: 'edit' } : undefined) };
  const host = createServiceHost({ store: { layout: { cards }, prefs }, runnable: signal([{ manifest }]) });
  host.callers.value = cards.value.map(({ id }) => ({
    slug: 'list',
    cardId: id,
    mounted: Promise.resolve(),
  }));
  expect((await host.ensureRunning('list')).cardId).toBe('mine');
  cards.value = cards.value.slice(0, 1);
  expect((await host.ensureRunning('list')).cardId).toBe('theirs');
});
