// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { expect, test } from 'vitest';
import { ConflictToasts } from '../../../src/desktop/history/conflict-toasts.ts';
import sample from '../../store/samples/prefs-2-conflicts.json';
import { createFakes } from '../account/fakes.ts';

const conflict = (id, slug) => ({ id, slug, cardId: `${slug}-card` });

test('announces each conflict once, and those that arrive together in one toast', async () => {
  const { desktop, client } = createFakes({ slugs: ['Note', 'To-do'] });
  const { text } = sample.indexedDB['pref/announcedConflicts'];
  desktop.registry.prefs.set('announcedConflicts', JSON.parse(text));
  const setConflicts = (...conflicts) =>
    act(() => {
      client.conflicts.value = conflicts;
    });
  await setConflicts(conflict('41', 'Note'));
  await act(() =>
    render(<ConflictToasts desktop={desktop} client={client} />, document.createElement('div')),
  );
  expect(desktop.toasts.list.value).toEqual([]);

  await setConflicts(conflict('43', 'To-do'), conflict('42', 'Note'), conflict('41', 'Note'));
  await setConflicts(conflict('43', 'To-do'), conflict('41', 'Note'));
  expect(desktop.toasts.list.value).toMatchObject([
    { text: expect.stringMatching(/^To-do and Note changed/) },
  ]);
  desktop.toasts.list.value[0].action.run();
  expect(desktop.serverDialog.value).toEqual({
    kind: 'history',
    slug: 'To-do',
    cardId: 'To-do-card',
    entryId: '43',
  });
});
