// @vitest-environment happy-dom
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { PERMISSIONS } from '../../src/services/permissions.ts';
import { createManifest, openTab } from './rig.ts';

const byService = (modules) =>
  Object.entries(modules).map(([path, module]) => [path.split('/').at(-2), module]);

const contracts = byService(import.meta.glob('../../src/services/*/contract.ts', { eager: true }));
const permissionTables = byService(import.meta.glob('../../src/services/*/permissions.ts', { eager: true }));
const guests = byService(import.meta.glob('../../src/services/*/guest.ts'));

const methods = contracts.flatMap(([service, { methods = {} }]) =>
  Object.entries(methods).map(([name, { permission }]) => [`${service}.${name}`, permission]),
);

test.each(methods.filter(([, permission]) => permission))(
  '%s needs %s, and no other permission replaces it',
  async (path, permission) => {
    const { start } = await openTab([createManifest('probe', { permissions: Object.keys(PERMISSIONS) })]);
    const { call, record, denied } = await start('probe');
    const errorCode = () =>
      call(path, {}).then(
        () => undefined,
        ({ code }) => code,
      );
    expect(await errorCode()).not.toBe('permission_denied');

    record.grants = record.grants.filter((granted) => granted !== permission);
    expect(await errorCode()).toBe('permission_denied');
    expect(denied).toEqual([permission]);
  },
);

test('only these methods declare no permission', () => {
  expect(methods.filter(([, permission]) => !permission).map(([path]) => path)).toEqual([
    'calls.call',
    'commands.confirmSetup',
    'connectors.call',
    'connectors.request',
    'desktop.setBadge',
    'documents.list',
    'documents.find',
    'documents.get',
    'documents.create',
    'documents.update',
    'documents.toggle',
    'documents.remove',
    'documents.watch',
    'extensions.getState',
    'extensions.pressButton',
    'extensions.requestDevServer',
    'fetch.getScript',
    'fetch.send',
    'fetch.abort',
    'fullscreen.open',
    'fullscreen.close',
    'fullscreen.setTitle',
    'fullscreen.showInBar',
    'ports.emit',
    'ports.watch',
    'self.permissions',
    'self.require',
    'self.show',
    'settings.set',
    'settings.open',
    'social.getMessages',
    'social.subscribe',
    'social.unsubscribe',
    'usage.status',
    'wordpress.get',
  ]);
});

test.each(permissionTables)('the permissions of %s are listed in services/permissions.ts', (_, table) => {
  expect(PERMISSIONS).toMatchObject(table.default);
});

test.each(guests)('the guest side of %s is listed in services/guest.ts', (service) => {
  expect(readFileSync('src/services/guest.ts', 'utf8')).toContain(`'./${service}/guest.ts'`);
});
