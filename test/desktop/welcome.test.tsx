// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { signal } from '@preact/signals';
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { expect, test } from 'vitest';
import { Welcome } from '../../src/desktop/welcome.tsx';
import { createUse } from '../../src/registry/use.ts';

test.each(['scene', 'app'])(
  'the welcome is hidden while a bundle of type %s is in use, and returns when that bundle is removed',
  async (type) => {
    const records = signal([{ manifest: { type, slug: 'dawn' } }]);
    const installer = {
      installed: records,
      offersUrl: signal(),
      prefs: new Map().set('scene', 'dawn').set('windows', ['dawn']),
    };
    const registry = {
      ...installer,
      ...createUse(installer, installer),
      runnable: records,
      widgets: signal([]),
      previewedScene: signal(),
    };
    const root = document.createElement('div');
    render(<Welcome desktop={{ registry, installer }} />, root);
    expect(root.textContent).toBe('');
    await act(() => {
      records.value = [];
    });
    expect(root.textContent).toContain('Browse widgets');
  },
);

test.each([
  [undefined, 'saved in this browser'],
  [{ name: 'owner' }, 'saved in your account'],
])('the welcome says where data is kept when the user is %j', (user, text) => {
  const installer = { canInstall: true, offersUrl: signal() };
  const registry = { runnable: signal([]), widgets: signal([]), previewedScene: signal() };
  const server = { client: signal({ user: signal(user) }) };
  const root = document.createElement('div');
  render(<Welcome desktop={{ registry, installer, server }} />, root);
  expect(root.textContent).toContain(text);
});
