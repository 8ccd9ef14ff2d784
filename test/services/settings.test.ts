import { expect, test, vi } from 'vitest';
import { createManifest, openTab, press, settle } from './rig.ts';

const fields = {
  city: { data_type: 'string', default_value: 'Oslo' },
  days: { data_type: 'integer', min: 1, max: 7 },
  token: { data_type: 'secret' },
  accounts: { data_type: 'object', is_list: true, object: { fields: { password: { data_type: 'secret' } } } },
};
const weather = (more = {}) => [createManifest('weather', { settings: { fields, ...more } })];

test('values start at their defaults, are stored per card, and reach each view once', async () => {
  const { start } = await openTab(weather());
  const [card, view] = [await start('weather'), await start('weather', { view: 'fullscreen' })];
  const second = await start('weather', { cardId: 'odd/weather#2' });
  expect(card.settings.get()).toEqual({ city: 'Oslo', days: null, token: null, accounts: [] });
  const received = [card, view, second].map(({ settings }) => {
    const listener = vi.fn();
    settings.onChange(listener);
    return listener;
  });

  await card.settings.set({ city: 'Lima', days: 3 });
  expect(view.settings.get()).toMatchObject({ city: 'Lima', days: 3 });
  expect(received.map((listener) => listener.mock.calls.length)).toEqual([1, 1, 0]);
  await card.settings.set({ city: null });
  expect((await start('weather')).settings.get()).toMatchObject({ city: 'Oslo', days: 3 });
});

test('a change that is invalid, or does not fit, changes nothing', async () => {
  const { start, fill } = await openTab(weather());
  const { settings } = await start('weather');
  await expect(settings.set({ city: 'Lima', days: 8 })).rejects.toThrow('Days must be at most 7.');
  await expect(settings.set({ town: 'Lima' })).rejects.toThrow('There is no field "town".');
  await expect(settings.set('Lima')).rejects.toMatchObject({ code: 'invalid_arguments' });
  await fill('weather', 20);
  await expect(settings.set({ days: 2, city: 'x'.repeat(50) })).rejects.toMatchObject({
    code: 'quota_exceeded',
  });
  expect((await start('weather')).settings.get()).toMatchObject({ city: 'Oslo', days: null });
});

test('required fields can be filled in one at a time, and not emptied again', async () => {
  const { start } = await openTab(weather({ requirements: [['days'], ['token']] }));
  const { settings } = await start('weather');
  await settings.set({ days: 2 });
  await expect(settings.set({ days: null })).rejects.toThrow('Fill in Days.');
});

test('secrets, nested ones too, are stored apart and hidden from the log', async () => {
  const { host, log, start } = await openTab(weather());
  const { settings } = await start('weather');
  await settings.set({ city: 'Lima', token: 'k3y/+ 1', accounts: [{ password: 'hunter2' }] });
  const listKeys = async (space) => [
    ...(await host.data.open('weather', `${space}/v1/odd/weather`)).values.keys(),
  ];
  expect(await listKeys('settings')).toEqual(['city']);
  expect((await listKeys('secrets')).sort()).toEqual(['accounts', 'token']);
  expect(log.redact('Lima?key=k3y%2F%2B%201 k3y/+ 1 hunter2')).toBe('Lima?key=[secret] [secret] [secret]');
});

test('after an update, an invalid value is reset, and a field that became secret is moved', async () => {
  const { host, start } = await openTab(weather());
  await (await start('weather')).settings.set({ city: 'Lima', days: 7 });
  const settings = {
    fields: { city: { data_type: 'secret' }, days: { type: 'integer', max: 5, default: 1 } },
  };
  host.runnable.value = [{ manifest: createManifest('weather', { settings }), grants: [] }];
  expect((await start('weather')).settings.get()).toEqual({ city: 'Lima', days: 1 });
  expect((await host.data.open('weather', 'settings/v1/odd/weather')).values.has('city')).toBe(false);
});

test('two tabs that change different fields keep both changes', async () => {
  const one = await openTab(weather());
  const [a, b] = [await one.start('weather'), await (await one.another()).start('weather')];
  await Promise.all([a.settings.set({ city: 'Lima' }), b.settings.set({ days: 2 })]);
  for (const { settings } of [a, b]) await expect.poll(settings.get).toMatchObject({ city: 'Lima', days: 2 });
});

test('a widget opens its settings only while it is the active frame', async () => {
  const { host, start } = await openTab(weather());
  const card = await start('weather');
  card.settings.open();
  await settle();
  expect([host.settingsView.value, card.errors]).toEqual([undefined, [expect.stringMatching(/presses/)]]);
  press(host, card.caller);
  card.settings.open();
  await settle();
  expect(host.settingsView.value).toEqual({ slug: 'weather', cardId: 'odd/weather' });
});
