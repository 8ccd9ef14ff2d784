// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { signal } from '@preact/signals';
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { expect, test } from 'vitest';
import { Welcome } from '../../src/desktop/welcome.tsx';
import { createUse } from '../../src/registry/use.ts';

test.each(['scene', 'app'])(
  'the welcome makes way for the %s in use, until that is withdrawn',
  async (type) => {
    const entries = signal([{ manifest: { type, slug: 'dawn' } }]);
    const library = { installed: entries, prefs: new Map().set('scene', 'dawn').set('windows', ['dawn']) };
    const registry = {
      ...library,
      ...createUse(library, library),
      runnable: entries,
      widgets: signal([]),
      previewedScene: signal(),
    };
    const root = document.createElement('div');
    render(<Welcome desk={{ registry, installer: library }} />, root);
    expect(root.textContent).toBe('');
    await act(() => {
      entries.value = [];
    });
    expect(root.textContent).toContain('Browse widgets');
  },
);
