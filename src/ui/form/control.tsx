import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Field } from '../../forms/form.ts';
import { DURATION_UNITS, type DurationUnit } from '../../forms/values.ts';
import { NumberInput } from '../number-input.tsx';
import { CredentialControl } from './credential-control.tsx';
import type { Draft } from './draft.ts';
import type { FieldScope } from './network-access.ts';

interface ControlProps {
  field: Field;
  draft: Draft;
  /** The attributes that link the control to its label and notes. */
  attributes: { id: string };
  scope: FieldScope;
  onChange(draft: Draft): void;
}

type ValueEvent = { currentTarget: { value: string } };

/** The input for one value of a field. */
export function Control(props: ControlProps): JSX.Element {
  const { field, draft, attributes, onChange } = props;
  const [revealed, setRevealed] = useState(false);
  const common = {
    ...attributes,
    class: 'ds-field',
    value: draft.text,
    onInput: (event: ValueEvent): void => onChange({ ...draft, text: event.currentTarget.value }),
  };
  const withPlaceholder = { ...common, placeholder: field.placeholder };

  const numeric = {
    attributes: { ...attributes, placeholder: field.placeholder },
    text: draft.text,
    onChange: (text: string): void => onChange({ ...draft, text }),
  };

  switch (field.type) {
    case 'bool':
      return (
        <input
          {...attributes}
          type="checkbox"
          role="switch"
          class="ds-switch"
          checked={draft.text === 'true'}
          aria-checked={draft.text === 'true'}
          onChange={(event) => onChange({ ...draft, text: String(event.currentTarget.checked) })}
        />
      );
    case 'enum':
      return (
        <select {...common}>
          {field.default === undefined && <option value="">{field.placeholder ?? 'Choose…'}</option>}
          {field.options?.map(({ label }, index) => (
            <option key={index} value={String(index)}>
              {label}
            </option>
          ))}
        </select>
      );
    case 'text':
      return <textarea {...withPlaceholder} rows={3} />;
    case 'json':
    case 'object':
      return <textarea {...withPlaceholder} class="ds-field ds-form-code" rows={4} spellcheck={false} />;
    case 'integer':
    case 'number':
      return <NumberInput {...numeric} min={field.min} max={field.max} />;
    case 'time':
      return <input {...common} type="datetime-local" />;
    case 'url':
      return <input {...withPlaceholder} type="url" placeholder={field.placeholder ?? 'https://'} />;
    case 'duration':
      return (
        <div class="ds-form-pair">
          <NumberInput {...numeric} min={0} />
          <select
            class="ds-field"
            aria-label={`Unit of ${field.label}`}
            value={draft.unit ?? 'minutes'}
            onInput={(event) => onChange({ ...draft, unit: event.currentTarget.value as DurationUnit })}
          >
            {Object.keys(DURATION_UNITS)
              .reverse()
              .map((unit) => (
                <option key={unit}>{unit}</option>
              ))}
          </select>
        </div>
      );
    case 'secret':
      return (
        <div class="ds-form-pair">
          {/* `new-password` keeps a browser from filling in this site's own password for a widget to read. */}
          <input
            {...withPlaceholder}
            {...(revealed ? { type: 'text' } : { type: 'password' })}
            autocomplete="new-password"
            spellcheck={false}
          />
          <button
            type="button"
            class="ds-button"
            aria-label={`${revealed ? 'Hide' : 'Show'} ${field.label}`}
            onClick={() => setRevealed(!revealed)}
          >
            {revealed ? 'Hide' : 'Show'}
          </button>
        </div>
      );
    case 'credential':
      return <CredentialControl {...props} />;
    case 'string':
      return <input {...withPlaceholder} type="text" autocomplete="off" />;
  }
}
