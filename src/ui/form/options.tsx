import { Fragment, type JSX } from 'preact';
import type { Field, Option } from '../../forms/form.ts';
import { isHttpUrl } from '../../forms/validate.ts';
import { toListItemField } from '../../forms/values.ts';
import { Icon } from '../icon.tsx';
import { createDraft, type Draft } from './draft.ts';
import './options.css';

/** `index` is the option's place in its field, as a draft holds it. */
type IndexedOption = Option & { index: string };

/** Options that have no category are under the empty text. */
function groupOptions({ options = [] }: Field): [category: string, options: IndexedOption[]][] {
  const indexed = options.map((option, index) => ({ ...option, index: String(index) }));
  const categories = new Set(options.map(({ category = '' }) => category));
  return [...categories].map((name) => [name, indexed.filter(({ category = '' }) => category === name)]);
}

interface OptionSelectProps {
  field: Field;
  draft: Draft;
  attributes: { id: string };
  onChange(draft: Draft): void;
}

export function OptionSelect({ field, draft, attributes, onChange }: OptionSelectProps): JSX.Element {
  const select = (
    <select
      {...attributes}
      class="ds-field"
      value={draft.text}
      onInput={(event) => onChange({ ...draft, text: event.currentTarget.value })}
    >
      {field.default === undefined && <option value="">{field.placeholder ?? 'Choose…'}</option>}
      {groupOptions(field).map(([category, options]) => {
        const items = options.map(({ index, label }) => (
          <option key={index} value={index}>
            {label}
          </option>
        ));
        return category ? (
          <optgroup key={category} label={category}>
            {items}
          </optgroup>
        ) : (
          <Fragment key="">{items}</Fragment>
        );
      })}
    </select>
  );
  if (!field.options?.some(({ link }) => link)) return select;
  return (
    <div class="ds-form-pair">
      {select}
      {draft.text && <OptionLink option={field.options[Number(draft.text)]} />}
    </div>
  );
}

export function OptionLink({ option }: { option?: Option }): JSX.Element | null {
  if (!option?.link || !isHttpUrl(option.link)) return null;
  const label = `Read about ${option.label}`;
  return (
    <a
      class="ds-option-link"
      href={option.link}
      target="_blank"
      rel="noreferrer"
      aria-label={label}
      title={option.link}
    >
      <Icon name="external" size={14} />
    </a>
  );
}

interface ChecklistProps {
  field: Field;
  rows: Draft[];
  onChange(rows: Draft[]): void;
}

/** Edits a list of an `enum`. A category's box ticks or clears all of its options. */
export function Checklist({ field, rows, onChange }: ChecklistProps): JSX.Element {
  const isChosen = ({ index }: IndexedOption): boolean => rows.some(({ text }) => text === index);
  function renderBox(label: string, options: IndexedOption[]): JSX.Element {
    const isAll = options.every(isChosen);
    const others = rows.filter(({ text }) => !options.some(({ index }) => index === text));
    const createRows = (): Draft[] => options.map(({ value }) => createDraft(toListItemField(field), value));
    return (
      <label>
        <input
          type="checkbox"
          checked={isAll}
          indeterminate={!isAll && options.some(isChosen)}
          onChange={() => onChange(isAll ? others : [...others, ...createRows()])}
        />
        {label}
      </label>
    );
  }
  return (
    <div class="ds-checklist">
      {groupOptions(field).map(([category, options]) => (
        <div key={category}>
          {category && renderBox(category, options)}
          <ul>
            {options.map((option) => (
              <li key={option.index}>
                {renderBox(option.label, [option])}
                <OptionLink option={option} />
              </li>
            ))}
          </ul>
        </div>
      ))}
    </div>
  );
}
