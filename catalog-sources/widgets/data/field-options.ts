import { createElement } from './elements.ts';
import { guessItems } from './guess.ts';
import {
  describePath,
  findMatch,
  getChild,
  getValue,
  isContainer,
  isSamePath,
  type Path,
  removeRepeats,
  type Step,
} from './paths.ts';
import { toggleColumn } from './pick.ts';
import { type Column, describeColumn, listCollections, listColumns, listRows, walk } from './rows.ts';
import { hasRows, type Items, MAX_COLUMNS, type Selection } from './selection.ts';
import { shorten, toNumber } from './values.ts';

type Change = (changes: Partial<Selection>) => void;
type Choice<T> = [value: T, label: string];

const ORDERS: Choice<Selection['order']>[] = [
  [undefined, 'As sent'],
  ['reversed', 'Reversed'],
  ['largest', 'Largest first'],
  ['smallest', 'Smallest first'],
];

export function createField(label: string, control: HTMLElement, className = 'field'): HTMLElement {
  // Without this, a select's name would include its value.
  control.setAttribute('aria-label', label);
  return createElement('label', { class: className }, createElement('span', {}, label), control);
}

function createSelect<T>(label: string, choices: Choice<T>[], current: T, onChange: (value: T) => void) {
  const select = createElement(
    'select',
    {},
    ...choices.map(([, text]) => createElement('option', {}, shorten(text))),
  );
  select.selectedIndex = choices.findIndex(([value]) => isSamePath(value, current));
  select.onchange = () => {
    const choice = choices[select.selectedIndex];
    if (choice) onChange(choice[0]);
  };
  return createField(label, select);
}

/** Returns the controls whose choices depend on the reply. */
export function createFieldOptions(root: unknown, selection: Selection, change: Change): HTMLElement[] {
  if (hasRows(selection)) return createRowOptions(root, selection, change);
  const { kind, field = [], maxField } = selection;
  const options = createItemOption(root, field, (next) => change({ field: next }));
  if (kind !== 'gauge') return options;

  // The maximum is most often beside the value, as `total` is beside `used`.
  const parent = field.slice(0, -1);
  const listNumbers = (path: Path) =>
    walk(getValue(root, path), 1)
      .filter(({ value }) => toNumber(value) !== undefined)
      .slice(0, 50)
      .map((found) => [...path, ...found.path]);
  const paths = removeRepeats([...(maxField ? [maxField] : []), ...listNumbers(parent), ...listNumbers([])]);
  const choices = paths.filter((path) => !isSamePath(path, field) || isSamePath(path, maxField));
  return [
    ...options,
    createSelect<Path | undefined>(
      'Maximum from',
      [[undefined, 'A fixed number'], ...choices.map((path): Choice<Path> => [path, describePath(path)])],
      maxField,
      (next) => change({ maxField: next }),
    ),
  ];
}

/** For a value inside a list, asks which item to follow when the list changes. */
function createItemOption(root: unknown, field: Path, onChange: (field: Path) => void): HTMLElement[] {
  const index = field.findLastIndex(
    (step, at) => typeof step !== 'string' && (at < field.length - 1 || !field.slice(0, at).some(isItemStep)),
  );
  const step = field[index];
  const list = getValue(root, field.slice(0, index));
  const item = step === undefined ? undefined : getChild(list, step);
  if (step === undefined || !Array.isArray(list) || item === undefined) return [];
  const position =
    isContainer(item) || typeof step !== 'number' ? list.indexOf(item) : (step + list.length) % list.length;
  const match = findMatch(list, item);
  const steps = removeRepeats<Step>([...(match ? [match] : []), 0, position, -1, step]);
  const describe = (each: Step) => {
    if (typeof each === 'object') return `The one whose ${each.key} is ${each.value}`;
    return each === 0
      ? 'The first'
      : each === -1
        ? 'The last'
        : `Number ${(Number(each) + 1).toLocaleString()}`;
  };
  const choices = steps.map((each): Choice<Step> => [each, describe(each)]);
  return [createSelect('Item of the list', choices, step, (next) => onChange(field.with(index, next)))];
}

const isItemStep = (step: Step) => typeof step !== 'string';

function createRowOptions(root: unknown, { kind, items, order }: Selection, change: Change): HTMLElement[] {
  const collections = listCollections(root);
  if (items && !collections.some(({ path }) => isSamePath(path, items.path))) collections.unshift(items);
  const sources = collections.map(
    ({ path }): Choice<Path> => [path, describePath(path) || 'The whole reply'],
  );
  const source = createSelect<Path | undefined>(
    'Rows from',
    [...sources, [undefined, 'Single values that I pick']],
    items?.path,
    (path) => {
      const collection = collections.find((each) => each.path === path);
      change(collection ? { items: guessItems(root, collection) } : { items: undefined, fields: [] });
    },
  );
  const sort = createSelect('Order', ORDERS, order, (next) => change({ order: next }));
  if (!items) return [source, sort];

  const picked = [items.label, items.value ?? null, ...items.columns];
  const columns = removeRepeats([null, ...listColumns(listRows(root, items) ?? []), ...picked]);
  const isNumbered = items.isTransposed || Array.isArray(getValue(root, items.path));
  const choices = columns.map(
    (column): Choice<Column> => [column, column || !isNumbered ? describeColumn(column) : 'Position'],
  );
  const changeItems = (changes: Partial<Items>) => change({ items: { ...items, ...changes } });
  const isTable = kind === 'table';
  return [
    source,
    sort,
    ...(isTable ? [createColumnOptions(items, choices, changeItems)] : []),
    createSelect(isTable ? 'Label for a chart' : 'Label', choices, items.label, (label) =>
      changeItems({ label }),
    ),
    createSelect<Column | undefined>(
      isTable ? 'Column with the unit' : 'Value',
      [[undefined, 'None'], ...choices.slice(1)],
      items.value,
      (value) => changeItems({ value }),
    ),
  ];
}

function createColumnOptions(
  items: Items,
  choices: Choice<Column>[],
  onChange: (items: Items) => void,
): HTMLElement {
  const boxes = choices.map(([column, label]) => {
    const box = createElement('input', { type: 'checkbox' });
    box.checked = items.columns.some((other) => isSamePath(other, column));
    box.disabled = !box.checked && items.columns.length >= MAX_COLUMNS;
    box.onchange = () => onChange(toggleColumn(items, column));
    return createElement('label', {}, box, createElement('bdi', {}, shorten(label)));
  });
  return createElement(
    'fieldset',
    { class: 'columns' },
    createElement('legend', {}, 'Columns'),
    createElement('div', {}, ...boxes),
  );
}
