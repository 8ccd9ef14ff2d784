// @vitest-environment happy-dom
import { expect, test, vi } from 'vitest';
import { call, click, draw, enter, find, findButton, fire, node, openWindow, settle } from './window.ts';

const REFUSAL = { ok: false, error: { code: 'no', message: 'Refused.' } };
const count = (selector) => document.querySelectorAll(selector).length;

function holdNextCall(client) {
  let resolve;
  const promise = new Promise((done) => {
    resolve = done;
  });
  client.call.mockReturnValueOnce(promise);
  return async (result) => {
    resolve(result);
    await settle();
  };
}

test('a destructive function leaves the question to the desktop', async () => {
  const { client } = await draw(
    node('Button', { label: 'Go', on_click: call('app.wipe'), confirm: 'Sure?' }),
  );
  await click('Go');
  expect(find('dialog')).toBeNull();
  expect(client.call.mock.calls).toEqual([['wipe', {}]]);
});

test('a result that arrives during a question does not replace it', async () => {
  const { client } = await draw([
    node('Button', { label: 'Read', on_click: call('look') }),
    node('Button', { label: 'Write', on_click: call('save'), confirm: 'Sure?' }),
  ]);
  const answer = holdNextCall(client);
  await click('Read');
  await click('Write');
  await answer({ ok: true, data: { total: 1 } });
  await click('Close');
  await click('Continue');
  expect(client.call).toHaveBeenLastCalledWith('save', {});
});

test('a panel cannot open a web address by itself', async () => {
  const auto_action = { action: 'open', url: 'https://example.com', function: '__panel__main' };
  const { guest } = await draw(node('Stack', { auto_action }));
  expect(guest.frame.notify).not.toHaveBeenCalled();
});

test('a cell keeps text that was refused, and sends text that is entered during a save', async () => {
  const columns = [{ key: 'a', editable: true }];
  const { client } = await draw(
    node('DataTable', { columns, rows: [{ id: 1, a: 'old' }], on_cell_edit: call('save') }),
  );
  async function edit(text) {
    await enter('td input', text);
    await fire('td input', new Event('blur'));
  }
  client.call.mockResolvedValueOnce(REFUSAL);
  await edit('refused');
  expect([find('td input').value, find('td input').getAttribute('aria-invalid')]).toEqual([
    'refused',
    'true',
  ]);
  const answer = holdNextCall(client);
  await edit('first');
  await edit('first');
  await edit('second');
  await enter('td input', 'third');
  await answer({ ok: true, data: {} });
  expect(client.call.mock.calls.map(([, { value }]) => value)).toEqual(['refused', 'first', 'second']);
  expect(find('td input').value).toBe('third');
});

test('a rich editor loads no remote picture, keeps it, and sends its last change when it is closed', async () => {
  const content = '<p><img src="https://example.com/a.png" alt="A"></p>';
  const editor = node('RichEditor', { content, on_change: call('save') });
  const { client } = await draw(
    node('Tabs', { tabs: [{ label: 'One', content: editor }, { label: 'Two' }] }),
  );
  expect(find('img').hasAttribute('src')).toBe(false);
  find('[role=textbox]').append('typed');
  await fire('[role=textbox]', new Event('input'));
  await click('Two');
  await vi.advanceTimersByTimeAsync(1000);
  expect(client.call.mock.calls).toEqual([['save', { content: `${content}typed` }]]);
});

test("a click outside a function's dialog does not discard what was typed in it", async () => {
  const { client } = await draw(node('Button', { label: 'Go', on_click: call('look') }));
  for (const ui of [node('Input'), node('Modal', { content: node('Input') })]) {
    client.call.mockResolvedValueOnce({ ok: true, data: {}, viewData: { ui, icons: {} } });
    await click('Go');
    await enter('dialog input', 'typed');
    await fire('dialog', new Event('pointerdown'));
    await click(find('dialog'));
    expect(find('dialog input').value).toBe('typed');
    await click('Close');
  }
});

test('HTML loses the elements that would navigate or connect in spite of its policy', async () => {
  const content = '<META/http-equiv=refresh><link\nrel=preconnect><iframe></iframe><base><linked>text';
  await draw(node('Html', { content }));
  const [, shown] = find('iframe').getAttribute('srcdoc').split('</script>');
  expect(shown.match(/<\w+/g)).toEqual(['<param', '<param', '<param', '<param', '<linked']);
});

test("a Markdown link's label has no markup, and its address no entities", async () => {
  const content = '[**Bold** `code` ![badge](https://example.com/b)](https://example.com/?a=1&amp;b=2)';
  const { guest } = await draw(node('Markdown', { content }));
  await click('Bold code badge');
  expect(guest.frame.notify.mock.calls).toEqual([['open', { url: 'https://example.com/?a=1&b=2' }]]);
});

test('a long table or list is drawn in parts, but sorted and searched as a whole', async () => {
  const rows = Array.from({ length: 130 }, (_, id) => ({ id, title: `Row ${id}` }));
  await openWindow({
    table: () => node('DataTable', { columns: [{ key: 'title' }], rows }),
    list: () => node('List', { items: rows, searchable: true }),
  });
  expect([count('tbody tr'), count('.ds-imp-item')]).toEqual([100, 100]);
  await click('title');
  await click('title');
  expect(find('td').textContent).toBe('Row 129');
  await click('Show more (30)');
  expect(count('.ds-imp-item')).toBe(130);
  await enter('[type=search]', 'Row 129');
  expect([
    count('.ds-imp-item'),
    findButton('Show more (30)').closest('section').getAttribute('aria-label'),
  ]).toEqual([1, 'table']);
});
