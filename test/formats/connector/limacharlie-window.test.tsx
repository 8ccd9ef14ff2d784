// @vitest-environment happy-dom
/** @jsxImportSource preact */
import { render } from 'preact';
import { act } from 'preact/test-utils';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ExtensionWindow } from '../../../src/formats/connector/limacharlie/window.tsx';
import { readSchema } from '../../../src/server/connectors/limacharlie/read-schema.ts';

const RULES = { fields: { rules: { data_type: 'yaml' } } };
const EDITOR = {
  views: [{ name: 'Rules', layout_type: 'editor', default_requests: ['load'] }],
  request_schema: {
    load: { response: { ...RULES, supported_actions: ['save'] } },
    save: { parameters: RULES },
  },
};
const readText = () => document.body.textContent;
const settle = () => act(() => new Promise((resolve) => setTimeout(resolve)));

async function openWindow(schema, saved = {}) {
  let values = saved;
  const client = {
    definition: { title: 'Desk', viewData: readSchema(schema) },
    call: vi.fn(),
    request: vi.fn(async (method, params) => {
      if (method === 'saveConfig') values = params.values;
      return method === 'listActivity' ? [] : { organizationId: 'id', values };
    }),
    // No event arrives, as when the socket is down.
    onEvent: () => () => {},
    onMissed: () => () => {},
  };
  const root = document.body.appendChild(document.createElement('div'));
  act(() => render(<ExtensionWindow client={client as never} />, root));
  onTestFinished(() => {
    render(null, root);
    root.remove();
  });
  await settle();
  return client;
}

async function type(selector, value) {
  Object.assign(document.querySelector(selector), { value }).dispatchEvent(new Event('input'));
  await settle();
}

async function submit(position = 0) {
  document.forms[position].dispatchEvent(new Event('submit'));
  await settle();
}

async function openEditor(rules) {
  const client = await openWindow(EDITOR);
  client.call.mockResolvedValueOnce({ ok: true, data: { rules }, viewData: { runId: 'first' } });
  await submit();
  return client;
}

test('what is typed during a save, or after it, does not count as saved', async () => {
  const client = await openEditor('a: 1');
  let resolve;
  const promise = new Promise((done) => {
    resolve = done;
  });
  client.call.mockReturnValueOnce(promise);
  await type('textarea', 'a: 2');
  await submit(1);
  await submit(1);
  await type('textarea', 'a: 3');
  resolve({ ok: true, data: null });
  await settle();
  expect(client.call).toHaveBeenCalledTimes(2);
  expect(readText()).toContain('Discard changes and load');
  expect(document.querySelector('.ds-lc-output [role=status]').textContent).toBe('');
});

test('an editor keeps its text when loading again fails', async () => {
  const client = await openEditor('a: 1');
  await type('textarea', 'a: 2');
  client.call.mockResolvedValueOnce({ ok: false, error: { code: 'network', message: 'No server.' } });
  await submit();
  expect(document.querySelector('textarea').value).toBe('a: 2');
  expect(readText()).toMatch(/Discard changes and load.*No server\./);
});

test('a form warns if its text has a hidden secret in it, which saving would overwrite', async () => {
  await openEditor('key: [hidden]');
  expect(readText()).toContain('stands for one of your secrets');
});

test('a configuration can be saved after one of its choices was withdrawn, and then counts', async () => {
  const fields = { name: {}, kinds: { data_type: 'enum', is_list: true, enum_values: ['a'] } };
  const client = await openWindow(
    { ...EDITOR, config_schema: { fields, requirements: [['name']] } },
    { kinds: ['a', 'gone'] },
  );
  expect(readText()).toContain('not configured yet');
  await type('[type=text]', 'Desk');
  await submit(1);
  expect(client.request).toHaveBeenCalledWith('saveConfig', { values: { name: 'Desk', kinds: ['a'] } });
  expect(readText()).not.toContain('not configured yet');
});

test('JSON that was typed is sent even if it looks empty', async () => {
  const parameters = { fields: { extra: { data_type: 'json' }, other: { data_type: 'object' } } };
  const client = await openWindow({ request_schema: { run: { is_user_facing: true, parameters } } });
  client.call.mockResolvedValue({ ok: true, data: null });
  await type('textarea', '{"note": ""}');
  await submit();
  expect(client.call).toHaveBeenCalledWith('run', { extra: { note: '' } });
});
