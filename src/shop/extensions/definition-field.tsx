import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { type ControlAttributes, Labelled } from '../../ui/labelled.tsx';
import type { EditorField } from './type-info.ts';

interface DefinitionFieldProps {
  field: EditorField;
  text: string;
  isSecret: boolean;
  onInput(text: string): void;
}

export function DefinitionField({ field, text, isSecret, onInput }: DefinitionFieldProps): JSX.Element {
  const { label, hint, kind, choices, suggestions, required } = field;
  const listId = useId();
  // What is being typed is kept as it is, or a list would lose each comma.
  const [value, setValue] = useState(text);
  const [isColor] = useState(kind === 'color' && /^#[\da-f]{6}$/i.test(text));
  const control = {
    value,
    required,
    dir: 'auto' as const,
    onInput({ currentTarget }: { currentTarget: { value: string } }): void {
      setValue(currentTarget.value);
      onInput(currentTarget.value);
    },
  };
  function renderControl(attributes: ControlAttributes): JSX.Element {
    if (kind === 'lines') return <textarea {...attributes} {...control} rows={5} />;
    if (isColor) return <input {...attributes} {...control} type="color" />;
    if (isSecret) return <input {...attributes} {...control} type="password" autoComplete="new-password" />;
    if (suggestions) {
      return (
        <>
          <input {...attributes} {...control} list={listId} />
          <datalist id={listId}>
            {suggestions.map((each) => (
              <option key={each} value={each} />
            ))}
          </datalist>
        </>
      );
    }
    if (!choices) return <input {...attributes} {...control} />;
    return (
      <select {...attributes} {...control} value={value || choices[0]}>
        {choices.map((choice) => (
          <option key={choice}>{choice}</option>
        ))}
      </select>
    );
  }
  return (
    <Labelled label={label} hint={isSecret ? 'It is encrypted on the server, and never shown again.' : hint}>
      {renderControl}
    </Labelled>
  );
}
