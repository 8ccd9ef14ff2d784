// @vitest-environment happy-dom
import { expect, test, vi } from 'vitest';
import { call, click, draw, enter, find, findButton, fire, node, openWindow, settle } from './window.ts';

const button = (label, on_click, more = {}) => node('Button', { label, on_click, ...more });
const input = (param_name, value = '') => node('Input', { param_name, value });
const form = (children, defaults = {}) => node('Form', { action: 'app.save', children, defaults });
const submit = () => fire('.ds-imp-panel form', new Event('submit'));
const shown = () => find('[data-latest=true] > section:not([hidden])');

test('a form sends its defaults and every field, keeps them if that fails, and is reset if not', async () => {
  const closed = node('Accordion', {
    sections: [{ title: 'More', children: [node('Toggle', { value: true })] }],
  });
  const { client } = await draw(form([input('title'), input('owner'), closed], { id: 7, owner: 'Ada' }));
  client.call.mockResolvedValueOnce({ ok: false, error: { code: 'no', message: 'Too short.' } });
  await enter('input', 'a');
  await submit();
  expect(client.call).toHaveBeenCalledWith('save', { id: 7, title: 'a', owner: 'Ada', enabled: true });
  expect([find('form [role=alert]').textContent, find('input').value]).toEqual(['Too short.', 'a']);
  await submit();
  expect([find('form [role=alert]'), find('input').value, find('.ds-imp-toast').textContent]).toEqual([
    null,
    '',
    'Saved.',
  ]);
});

test('what the user types survives a refresh, and stays with its record', async () => {
  let ui = [form([input('title', 'old'), input('note', 'old')], { id: 1 })];
  const { emit } = await openWindow({ main: () => ui });
  await enter('input', 'typed');
  const element = find('input');
  const readAll = () => [...document.querySelectorAll('input')].map(({ value }) => value);
  ui = [node('Alert', { message: 'New' }), form([input('title', 'new'), input('note', 'new')], { id: 1 })];
  await emit();
  expect(readAll()).toEqual(['typed', 'new']);
  expect(find('input')).toBe(element);
  ui = [form([input('title')], { id: 2 }), node('Card', { content: form([input('title')], { id: 1 }) })];
  await emit();
  expect(readAll()).toEqual(['', 'typed']);
});

test('a field that redraws its own panel keeps the others, and another record starts empty', async () => {
  const select = node('Select', { options: ['a'], param_name: 'kind', on_change: call('__panel__main') });
  const main = vi.fn(() => [
    form([input('title'), select]),
    button('Next', call('__panel__main', { id: 2 })),
  ]);
  await openWindow({ main });
  await enter('input', 'typed');
  await enter('select', 'a', 'change');
  expect(find('input').value).toBe('typed');
  await click('Next');
  expect(main).toHaveBeenLastCalledWith({ kind: 'a', id: 2 });
  expect(find('input').value).toBe('');
});

test('a toggle goes back if its action fails, and otherwise follows the extension again', async () => {
  let value = false;
  const { client, emit } = await openWindow({
    main: () => node('Toggle', { value, on_change: call('save') }),
  });
  client.call.mockResolvedValueOnce({ ok: false, error: { code: 'no', message: 'Refused.' } });
  await click(find('input'));
  expect([find('input').checked, find('[role=alert]').textContent]).toEqual([false, 'Refused.']);
  value = true;
  await click(find('input'));
  expect(find('input').checked).toBe(true);
  value = false;
  await emit();
  expect(find('input').checked).toBe(false);
});

test('panels refresh on results, events and intervals, but not while they are closed', async () => {
  const { client, loads, emit } = await openWindow({
    left: { slot: 'left', events: ['app.saved', 'note.*'], draw: () => button('Go', call('save')) },
    right: { slot: 'right', intervalSeconds: 30, draw: () => 'Right' },
    detail: { isOverlay: true, events: ['saved'], draw: () => 'Detail' },
  });
  expect(loads.splice(0)).toEqual(['left', 'right']);
  for (const [name, data, expected] of [
    ['app.saved', null, ['left']],
    ['app.note.added', null, ['left']],
    ['app.other', null, []],
    ['deskshop:refresh', { panels: ['right'] }, ['right']],
    ['deskshop:refresh', { panels: null }, ['left', 'right']],
  ]) {
    await emit(name, data);
    expect(loads.splice(0), name).toEqual(expected);
  }
  client.call.mockResolvedValueOnce({ ok: true, data: {}, viewData: { panels: ['left'] } });
  await click('Go');
  await vi.advanceTimersByTimeAsync(30_000);
  expect(loads).toEqual(['left', 'right']);
});

test('a panel opens another, whose latest request wins, and Back closes it', async () => {
  let answerSlow;
  const slow = new Promise((resolve) => {
    answerSlow = resolve;
  });
  const open = (id) => button(id, call('__panel__detail', { id }));
  await openWindow({
    list: { slot: 'left', draw: () => [open('slow'), open('fast')] },
    detail: {
      isOverlay: true,
      draw: ({ id }) => (id === 'slow' ? slow : [id, button('Back', call('__panel__list'))]),
    },
  });
  await click('slow');
  expect(shown().textContent).toBe('Loading…');
  await click('fast');
  answerSlow('late');
  await settle();
  expect(shown().textContent).toBe('fastBack');
  await click('Back');
  expect([shown().getAttribute('aria-label'), findButton('detail')]).toEqual(['list', undefined]);
});

test('a panel may open another by itself, but not run a function', async () => {
  const { client, loads } = await openWindow({
    left: { slot: 'left', draw: () => node('Stack', { auto_action: call('__panel__detail') }) },
    detail: { isOverlay: true, draw: () => node('Stack', { auto_action: call('save') }) },
  });
  expect(loads).toEqual(['left', 'detail']);
  expect(client.call).not.toHaveBeenCalled();
});

test('a failed refresh keeps the content, and can be tried again', async () => {
  const main = vi.fn(() => 'Content');
  const { emit } = await openWindow({ main });
  main.mockRejectedValueOnce(new Error('It crashed.'));
  await emit();
  expect(shown().textContent).toBe('It crashed.Try againContent');
  await click('Try again');
  expect(shown().textContent).toBe('Content');
});

test('a dismissed modal stays closed through a refresh, until it is asked for again', async () => {
  const { emit } = await draw([button('Again', call('__panel__main')), node('Modal', { title: 'Sure?' })]);
  await click('Cancel');
  await emit();
  expect(find('dialog')).toBeNull();
  await click('Again');
  expect(find('dialog')).not.toBeNull();
});

test('confirm, open, navigate and send', async () => {
  const { client, guest } = await draw([
    node('ListItem', {
      title: 'A',
      actions: [{ icon: 'Trash2', on_click: call('save'), confirm: 'Delete A?' }],
    }),
    button('Web', { action: 'open', url: 'https://example.com' }),
    node('Markdown', { content: '[Script](javascript:alert(1))' }),
    button('Keys', { action: 'navigate', path: '/ext/app/secrets#api_key' }),
    button('Chat', { action: 'send', message: 'Start a case' }),
  ]);
  for (const [answer, count] of [
    ['Cancel', 0],
    ['Continue', 1],
  ]) {
    await click('Trash: A');
    expect(find('dialog').textContent).toContain('Delete A?');
    await click(answer);
    expect(client.call).toHaveBeenCalledTimes(count);
  }
  await click('Web');
  await click('Script');
  expect(guest.frame.notify.mock.calls).toEqual([['open', { url: 'https://example.com' }]]);
  expect(find('[role=alert]').textContent).toContain('is not a web address');
  await click('Keys');
  expect(find('dialog [type=password]').getAttribute('aria-label')).toBe('api_key');
  await click('Close');
  await click('Chat');
  expect(find('dialog').textContent).toContain('Start a case');
  await click('Show functions');
  expect(shown().textContent).toContain('Save it');
});

test("a function's UI, or else what it has read, is shown", async () => {
  const { client } = await draw(button('Go', call('look')));
  client.call.mockResolvedValueOnce({ ok: true, data: { total: 42 } });
  await click('Go');
  expect(find('dialog').textContent).toContain('42');
  await click('Close');
  client.call.mockResolvedValueOnce({
    ok: true,
    data: {},
    viewData: { ui: node('Text', { content: 'Drawn' }), icons: {} },
  });
  await click('Go');
  expect(find('dialog').textContent).toBe('LookDrawn');
});

test('progress shows until the work has ended, even if the call has returned', async () => {
  const { emit } = await draw(button('Go', call('save')));
  await emit('deskshop:progress', { percent: 40, message: 'Counting' });
  await click('Go');
  expect(find('[role=progressbar]').getAttribute('aria-valuenow')).toBe('40');
  await emit('deskshop:progress', null);
  expect(find('[role=progressbar]')).toBeNull();
});
