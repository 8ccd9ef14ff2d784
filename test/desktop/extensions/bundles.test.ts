// @vitest-environment happy-dom
import { signal } from '@preact/signals';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DeskshopError } from '../../../src/common/errors.ts';
import { followBundles } from '../../../src/desktop/extensions/bundles.ts';
import { getBundlePath } from '../../../src/protocol/extension-bundle.ts';

const ID = 'ext_1';

/** Starts a desktop with a widget's bundle, whose server has one change of that widget to hand over. */
function start(readList) {
  vi.stubGlobal('reportError', vi.fn());
  const changes = [{ id: ID, wasEnabled: false }];
  const client = {
    user: signal({ id: 'first' }),
    getUrl: (path) => `https://desk.example/api/v1${path}`,
    sync: async () => {},
    request: vi.fn(async (_method, path) =>
      path === '/desktop-changes/take' ? { changes: changes.splice(0) } : readList(client),
    ),
  };
  const record = { catalog: client.getUrl(getBundlePath(ID)), manifest: { slug: 'count', type: 'widget' } };
  const installer = { installed: signal([record]), uninstall: vi.fn() };
  const registry = { stopUsing: vi.fn(), getService: () => ({ update() {} }) };
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  followBundles({ desktop: { installer, registry }, client }, controller.signal);
  return { client, installer, registry };
}

test.each([
  ['the server is away', () => Promise.reject(new DeskshopError('server_unreachable', 'It is away.'))],
  [
    'the list arrives after a sign-out',
    (client) => {
      client.user.value = undefined;
      return [];
    },
  ],
])('a change that has been taken waits if %s, and uninstalls nothing', async (_name, firstReply) => {
  const readList = vi
    .fn(() => [{ id: ID, type: 'widget', enabled: false }])
    .mockImplementationOnce(firstReply);
  const { client, installer, registry } = start(readList);
  await vi.waitFor(() => expect(readList).toHaveBeenCalledOnce());
  expect(registry.stopUsing).not.toHaveBeenCalled();
  client.user.value = { id: 'first' };
  document.dispatchEvent(new Event('visibilitychange'));
  await vi.waitFor(() => expect(registry.stopUsing).toHaveBeenCalledExactlyOnceWith('count'));
  expect(installer.uninstall).not.toHaveBeenCalled();
});
