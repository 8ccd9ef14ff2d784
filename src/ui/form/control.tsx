import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { DURATION_UNITS, type DurationUnit } from '../../forms/duration.ts';
import type { Field } from '../../forms/form.ts';
import { REMOVED_SECRET } from '../../forms/saved-secret.ts';
import { NumberInput } from '../number-input.tsx';
import { CredentialControl } from './credential-control.tsx';
import type { Draft } from './draft.ts';
import type { FieldScope } from './network-access.ts';
import { OptionSelect } from './options.tsx';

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
      return <OptionSelect {...props} />;
    case 'text':
      return field.format ? (
        <textarea {...withPlaceholder} class="ds-field ds-form-code" rows={6} wrap="off" spellcheck={false} />
      ) : (
        <textarea {...withPlaceholder} rows={3} />
      );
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
      return <SecretControl {...props} />;
    case 'credential':
      return <CredentialControl {...props} />;
    case 'string': {
      const listId = field.suggestions && `${attributes.id}-suggestions`;
      const code = field.format && {
        class: 'ds-field ds-form-code',
        spellcheck: false,
        autocapitalize: 'off' as const,
      };
      return (
        <>
          <input {...withPlaceholder} {...code} type="text" autocomplete="off" list={listId} />
          {listId && (
            <datalist id={listId}>
              {field.suggestions?.map((value) => (
                <option key={value} value={value} />
              ))}
            </datalist>
          )}
        </>
      );
    }
  }
}

function SecretControl({ field, draft, attributes, onChange }: ControlProps): JSX.Element {
  const [revealed, setRevealed] = useState(false);
  const isKept = draft.saved !== undefined && draft.saved !== REMOVED_SECRET;
  const removes = isKept && draft.text === '';
  const action = removes ? 'Remove' : revealed ? 'Hide' : 'Show';
  const savedHint = isKept ? 'Saved. Leave empty to keep it.' : 'Will be removed when you save.';
  return (
    <div class="ds-form-pair">
      {/* `new-password` keeps a browser from filling in this site's own password for a widget to read. */}
      <input
        {...attributes}
        {...(revealed ? { type: 'text' } : { type: 'password' })}
        class="ds-field"
        value={draft.text}
        placeholder={draft.saved ? savedHint : field.placeholder}
        autocomplete="new-password"
        spellcheck={false}
        onInput={(event: ValueEvent) => onChange({ ...draft, text: event.currentTarget.value })}
      />
      <button
        type="button"
        class="ds-button"
        aria-label={`${action} ${field.label}`}
        onClick={() => (removes ? onChange({ ...draft, saved: REMOVED_SECRET }) : setRevealed(!revealed))}
      >
        {action}
      </button>
    </div>
  );
}
