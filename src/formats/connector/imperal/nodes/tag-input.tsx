import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { tryOrUndefined } from '../../../../common/errors.ts';
import { isComposing } from '../../../../common/keyboard.ts';
import { Icon } from '../../../../ui/icon.tsx';
import { toList, toText } from '../tree.ts';
import type { FieldProps } from './fields.tsx';
import { Labelled, useField } from './form.tsx';

export function TagInput({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  const tags = toList(field.value).map(toText);
  const delimiters = toList(props.delimiters).map(toText);
  const listId = `${field.attributes.id}-suggestions`;

  function add(): void {
    // Pasted text may hold several tags.
    const parts = delimiters.reduce((all, delimiter) => all.flatMap((part) => part.split(delimiter)), [text]);
    const added = parts.map((part) => part.trim()).filter(Boolean);
    const pattern = tryOrUndefined(() => new RegExp(toText(props.validate)));
    const refused = added.find((tag) => pattern && !pattern.test(tag));
    setProblem(refused && (toText(props.validate_message) || `“${refused}” is not allowed here.`));
    if (refused || added.length === 0) return;
    setText('');
    void field.change([...new Set([...tags, ...added])]);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (isComposing(event)) return;
    if (event.key === 'Backspace' && !text && tags.length > 0) void field.change(tags.slice(0, -1));
    if (event.key !== 'Enter' && !delimiters.includes(event.key)) return;
    event.preventDefault();
    add();
  }

  return (
    <Labelled props={{ ...props, error: problem ?? props.error }} field={field}>
      <div class="ds-field ds-imp-tags">
        {tags.map((tag) => (
          <button
            key={tag}
            type="button"
            class="ds-imp-plain ds-imp-badge"
            data-color="blue"
            aria-label={`Remove ${tag}`}
            onClick={() => field.change(tags.filter((other) => other !== tag))}
          >
            {tag}
            <Icon name="close" size={11} />
          </button>
        ))}
        <input
          {...field.attributes}
          list={listId}
          required={field.attributes.required && tags.length === 0}
          placeholder={toText(props.placeholder)}
          value={text}
          onInput={(event) => setText(event.currentTarget.value)}
          onKeyDown={onKeyDown}
          onBlur={add}
        />
        <datalist id={listId}>
          {toList(props.suggestions)
            .map(toText)
            .filter((tag) => !tags.includes(tag))
            .map((tag) => (
              <option key={tag} value={tag} />
            ))}
        </datalist>
      </div>
    </Labelled>
  );
}
