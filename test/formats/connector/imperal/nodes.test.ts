// @vitest-environment happy-dom
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { COMPONENTS } from '../../../../src/formats/connector/imperal/tree-view.tsx';
import { call, click, draw, enter, find, fire, node, openWindow } from './window.ts';

const X = '<b>x</b>';
const text = node('Text', { content: X });
const options = [
  { value: 'a', label: X },
  { value: 2, label: 'Two' },
];
const save = call('save', { fixed: 1 });
const key = (name, more = {}) => new KeyboardEvent('keydown', { key: name, bubbles: true, ...more });

/** For each type, props that show `X` as text, and an element that it must draw. */
const SAMPLES = {
  Accordion: [{ sections: [{ title: X }] }, '[aria-expanded=false]'],
  Alert: [{ message: X, variant: 'error' }, '[role=alert]'],
  Audio: [{ src: 'data:audio/wav,', title: X }, 'audio[controls]'],
  Avatar: [{ src: 'https://example.com/a.png' }, 'img[src^="data:"]', ''],
  Badge: [{ label: X, color: 'green' }, '[data-color=green]'],
  Button: [{ label: X, icon: 'Star', disabled: true }, 'button:disabled .ds-imp-icon'],
  Card: [{ title: 'Title', footer: text }, 'footer'],
  Chart: [{ data: [{ name: X, visits: 3 }] }, 'canvas'],
  Checkbox: [{ label: X, value: true }, ':checked'],
  Code: [{ content: X, line_numbers: true }, 'pre span'],
  DataTable: [{ columns: [{ key: 'a', label: 'A' }], rows: [{ a: X }] }, 'td'],
  DatePicker: [{ label: X, min: '2026-01-01' }, '[type=date][min]'],
  Dialog: [{ title: X }, 'dialog[open]'],
  Divider: [{ label: X }, '.ds-imp-divider'],
  Empty: [{ message: X, action: save }, 'button'],
  Error: [{ message: X, retry: save }, '[role=alert] button'],
  FileUpload: [{ title: X, multiple: true }, '[type=file][multiple]'],
  Form: [{ children: [text], action: 'save' }, 'form [type=submit]'],
  Graph: [
    {
      nodes: [{ id: 1, label: X }, { id: 2 }],
      edges: [
        { source: 1, target: 2 },
        { source: 1, target: 9 },
      ],
    },
    'line',
  ],
  Grid: [{ children: [text] }, '.ds-imp-grid'],
  Header: [{ text: X, level: 1 }, 'h2'],
  Html: [
    { content: X, sandbox: false },
    'iframe[sandbox="allow-scripts"][srcdoc*="script-src \'nonce-"]',
    '',
  ],
  Icon: [{ name: '🔖' }, '.ds-imp-emoji', '🔖'],
  Image: [{ src: 'javascript:1', caption: X }, '.ds-imp-missing'],
  Input: [{ label: X, type: 'password', required: true }, '[type=password][required]'],
  KeyValue: [{ items: [{ key: 'Key', value: X }] }, 'dd'],
  Link: [{ label: X, href: 'https://example.com' }, '.ds-imp-link'],
  List: [{ items: [], empty_text: X }, 'li'],
  ListItem: [{ title: X, selected: true }, '[aria-current]'],
  Loading: [{ message: X }, '[role=status]'],
  Markdown: [{ content: `- **bold** &amp; ${X}` }, 'li strong', `bold & ${X}`],
  Menu: [{ trigger: node('Button', { label: X }) }, '[aria-haspopup]'],
  Modal: [{ content: text, destructive: true }, 'dialog .ds-button-destructive'],
  MultiSelect: [{ options, values: [2] }, '[type=checkbox]:checked'],
  Page: [{ title: X }, 'h2'],
  Progress: [{ value: 7, max: 12, label: X }, '[aria-valuenow="7"][aria-valuemax="12"]'],
  RadioGroup: [{ options, value: 'a' }, '[type=radio]:checked'],
  RichEditor: [
    { label: X, content: '<p onclick="1"><i>a</i><script>1</script></p>' },
    'p:not([onclick]) > i:only-child',
  ],
  Section: [{ children: [text], collapsible: true }, '[aria-expanded=true]'],
  Select: [{ options }, 'option[disabled]'],
  SlideOver: [{ title: 'Title', children: [text] }, 'dialog.ds-imp-side'],
  Slider: [{ label: X, max: 7 }, '[type=range][max="7"]'],
  Stack: [{ children: [text], direction: 'h' }, '.ds-imp-row'],
  Stat: [{ value: X, trend: '+1', trend_direction: 'up' }, '[data-color=green]'],
  Stats: [{ children: [node('Stat', { value: X })] }, '.ds-imp-stat'],
  Tabs: [{ tabs: [{ label: 'One' }, { label: 'Two', content: text }], default_tab: 1 }, '[role=tabpanel]'],
  TagInput: [{ values: [X], suggestions: ['a'] }, 'datalist option'],
  Text: [{ content: X, truncate: true }, '[data-truncate]'],
  TextArea: [{ label: X, rows: 2 }, 'textarea[rows="2"]'],
  Timeline: [{ items: [{ title: X }] }, 'ol'],
  Toast: [{ message: X }, '.ds-imp-toast'],
  Toggle: [{ label: X }, '[role=switch]'],
  Tooltip: [{ content: X }, '[role=tooltip]'],
  Tree: [{ nodes: [{ label: 'Top', expanded: true, children: [{ label: X }] }] }, 'ul ul'],
  Video: [{ src: 'data:video/mp4,', title: X, loop: true }, 'video[loop]'],
};

test.each(Object.keys(COMPONENTS))('%s is drawn, and its text stays text', async (type) => {
  const [props, selector, expected = X] = SAMPLES[type];
  await draw(node(type, props));
  const panel = find('.ds-imp-panel');
  expect(panel.querySelector(selector)).not.toBeNull();
  expect(panel.textContent).toContain(expected);
  expect(panel.querySelector('b, .ds-note')).toBeNull();
});

test('unknown nodes, and props of any type, harm nothing else', async () => {
  let broken = [node('Hologram'), node('constructor'), { type: 'Text' }, null];
  const { emit } = await openWindow({ main: () => node('Stack', { children: [...broken, text] }) });
  expect(find('.ds-imp-panel').textContent).toContain('cannot draw a “Hologram”');
  for (const junk of fc.sample(fc.jsonValue({ maxDepth: 2 }), { seed: 1, numRuns: 12 })) {
    broken = Object.entries(SAMPLES).map(([type, [props]]) =>
      node(type, Object.fromEntries(Object.keys(props).map((name) => [name, junk]))),
    );
    await emit();
    expect(find('.ds-imp-panel > div').lastChild.textContent).toBe(X);
  }
});

test('a node that throws is replaced by a note, until it is drawn again', async () => {
  let depth = 100_000;
  const { emit } = await openWindow({
    main: () => [node('Markdown', { content: `${'> '.repeat(depth)}deep` }), text],
  });
  expect(find('.ds-imp-panel').textContent).toBe(`This “Markdown” could not be drawn.${X}`);
  depth = 1;
  await emit();
  expect(find('blockquote').textContent).toBe('deep');
});

const table = {
  columns: [
    { key: 'a', label: 'A' },
    { key: 'b', editable: true, edit_type: 'toggle' },
  ],
  rows: [{ id: 7, a: 1 }],
};
const items = ['one', 'two'].map((id) => node('ListItem', { id, title: id }));

test.each([
  [
    'Input',
    { on_submit: save, param_name: 'q' },
    () => enter('input', 'hi').then(() => fire('input', key('Enter'))),
    { q: 'hi' },
  ],
  [
    'TextArea',
    { on_submit: save, value: 'hi' },
    () => fire('textarea', key('Enter', { ctrlKey: true })),
    { text: 'hi' },
  ],
  ['RichEditor', { on_save: save, content: '<p>hi</p>' }, () => click('Save'), { content: '<p>hi</p>' }],
  ['Select', { on_change: save, options }, () => enter('select', '2', 'change'), { value: 2 }],
  ['DatePicker', { on_change: save }, () => enter('input', '2026-05-01', 'change'), { date: '2026-05-01' }],
  ['Toggle', { on_change: save }, () => click(find('input')), { enabled: true }],
  ['RadioGroup', { on_change: save, options }, () => click(find('input')), { value: 'a' }],
  [
    'TagInput',
    { on_change: save, delimiters: [','] },
    () => enter('input', 'a, b').then(() => fire('input', key(','))),
    { tags: ['a', 'b'] },
  ],
  ['DataTable', { ...table, on_row_click: save }, () => click(find('td')), { row: { id: 7, a: 1 } }],
  [
    'DataTable',
    { ...table, on_row_click: save, on_cell_edit: save },
    () => click(find('input')),
    { row_id: 7, column_key: 'b', value: true },
  ],
  [
    'List',
    { items, selectable: true, bulk_actions: [{ label: 'Go', action: save }] },
    () => click(find('input')).then(() => click('Go')),
    { message_ids: ['one'] },
  ],
  ['List', { items, on_end_reached: save }, () => click('Load more'), {}],
  [
    'Graph',
    { nodes: [{ id: 'n' }], layout: 'grid', on_node_click: save },
    () => fire('circle', new Event('click', { bubbles: true })),
    { node_id: 'n' },
  ],
  ['Card', { title: 'Go', on_click: save }, () => click('Go'), {}],
  ['Modal', { on_confirm: save }, () => click('Confirm'), {}],
  ['Modal', { on_close: save }, () => click('Cancel'), {}],
  ['Tree', { nodes: [{ label: 'Go', on_click: save }] }, () => click('Go'), {}],
])('%s sends its action once (%#)', async (type, props, use, params) => {
  const { client } = await draw(node(type, props));
  await use();
  expect(client.call.mock.calls).toEqual([['save', { fixed: 1, ...params }]]);
});

test('a list is searched and paged, and a table is sorted', async () => {
  const rows = [{ a: 'item 10' }, { a: 'item 9' }];
  await draw([
    node('List', { items, searchable: true, page_size: 1 }),
    node('DataTable', { columns: table.columns, rows }),
  ]);
  await click('Next page');
  expect(find('ul').textContent).toBe('two');
  await enter('input', 'ONE');
  expect(find('ul').textContent).toBe('one');
  await click('A');
  expect(find('td').textContent).toBe('item 9');
});

test('a tag or a file that breaks the rules is refused', async () => {
  const { client } = await draw([
    node('TagInput', { validate: '^\\d+$', validate_message: 'Digits only', on_change: save }),
    node('FileUpload', { blocked_extensions: ['exe'], on_upload: save }),
  ]);
  await enter('input', 'abc');
  await fire('input', key('Enter'));
  await fire(
    '.ds-imp-drop',
    Object.assign(new Event('drop'), { dataTransfer: { files: [new File([''], 'a.EXE')] } }),
  );
  expect(find('.ds-imp-panel').textContent).toMatch(/Digits only.*a\.EXE is not/);
  expect(client.call).not.toHaveBeenCalled();
});
