import { createElement } from './elements.ts';
import { createField } from './field-options.ts';
import type { Selection } from './selection.ts';
import type { Format } from './values.ts';

const MEANINGS = { '': 'A plain number', bytes: 'Bytes', fraction: 'A share of 1, as %', seconds: 'Seconds' };
const MAX_DECIMALS = 6;

export interface FormatOptions {
  element: HTMLElement;
  update(format: Format, selection: Selection, defaultTitle: string): void;
}

function createSelect(choices: [value: string, label: string][]): HTMLSelectElement {
  return createElement(
    'select',
    {},
    ...choices.map(([value, label]) => createElement('option', { value }, label)),
  );
}

/** These controls are never replaced, so that a new reply does not interrupt typing. */
export function createFormatOptions(onChange: (changes: Format) => void): FormatOptions {
  const decimals = Array.from({ length: MAX_DECIMALS + 1 }, (_, n): [string, string] => [
    `${n}`,
    n.toLocaleString(),
  ]);
  const controls = {
    title: createElement('input', { maxlength: '80', dir: 'auto' }),
    unit: createElement('input', { maxlength: '16', dir: 'auto' }),
    decimals: createSelect([['', 'Automatic'], ...decimals]),
    meaning: createSelect(Object.entries(MEANINGS)),
    min: createElement('input', { type: 'number', step: 'any', placeholder: '0' }),
    max: createElement('input', { type: 'number', step: 'any' }),
  };
  for (const [name, control] of Object.entries(controls)) {
    const isNumber = ['decimals', 'min', 'max'].includes(name);
    control.oninput = () => {
      const text = control.value.trim();
      onChange({ [name]: text === '' ? undefined : isNumber ? Number(text) : text });
    };
  }
  const min = createField('Minimum', controls.min);
  const max = createField('Maximum', controls.max);
  const fields = [
    min,
    max,
    createField('Title', controls.title),
    createField('Unit', controls.unit),
    createField('The number is', controls.meaning),
    createField('Decimals', controls.decimals),
  ];

  return {
    element: createElement('div', { class: 'options' }, ...fields),
    update(format, { kind, maxField }, defaultTitle) {
      for (const [name, control] of Object.entries(controls))
        if (control !== document.activeElement) control.value = String(format[name as keyof Format] ?? '');
      controls.title.placeholder = defaultTitle;
      controls.max.placeholder = format.meaning === 'fraction' ? '1' : '100';
      min.hidden = kind !== 'gauge';
      max.hidden = kind !== 'gauge' || maxField !== undefined;
    },
  };
}
