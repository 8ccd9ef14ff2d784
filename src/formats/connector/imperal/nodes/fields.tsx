import type { JSX } from 'preact';
import { isComposing } from '../../../../common/keyboard.ts';
import { IconButton } from '../../../../ui/icon-button.tsx';
import { type Props, toList, toNumber, toRecord, toText, type UiNode } from '../tree.ts';
import { Caption } from './content.tsx';
import { Labelled, useField } from './form.tsx';

export type FieldProps = UiNode & { node: UiNode };

const INPUT_TYPES = ['password', 'email', 'number', 'url'];

/** An option is a `{value, label}`, or just a value. */
function readOptions({ options }: Props): Props[] {
  return toList(options).map((option) => (typeof option === 'object' ? toRecord(option) : { value: option }));
}

export function Input({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const submitsAlone = Boolean(props.on_submit) && !field.isInForm;
  const type = INPUT_TYPES.find((each) => each === props.type) ?? 'text';
  return (
    <Labelled props={props} field={field}>
      <div class="ds-imp-control">
        <input
          {...field.attributes}
          {...{ type: type as 'text' }}
          class={`ds-field${props.variant === 'ghost' ? ' ds-imp-ghost' : ''}`}
          step="any"
          autocomplete={type === 'password' ? 'new-password' : 'off'}
          readOnly={Boolean(props.readonly)}
          placeholder={toText(props.placeholder)}
          value={toText(field.value)}
          onInput={(event) => field.write(event.currentTarget.value)}
          onKeyDown={(event) =>
            submitsAlone && event.key === 'Enter' && !isComposing(event) && field.submit(props.on_submit)
          }
        />
        {submitsAlone && !props.disabled && (
          <IconButton icon="forward" label="Submit" onClick={() => field.submit(props.on_submit)} />
        )}
      </div>
    </Labelled>
  );
}

export function TextArea({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  return (
    <Labelled props={props} field={field}>
      <div class="ds-imp-control">
        <textarea
          {...field.attributes}
          class="ds-field"
          rows={toNumber(props.rows, 4)}
          readOnly={Boolean(props.readonly)}
          placeholder={toText(props.placeholder)}
          value={toText(field.value)}
          onInput={(event) => field.write(event.currentTarget.value)}
          onKeyDown={(event) =>
            event.key === 'Enter' && (event.ctrlKey || event.metaKey) && field.submit(props.on_submit)
          }
        />
        {props.on_submit && !field.isInForm && !props.disabled && (
          <IconButton icon="forward" label="Submit" onClick={() => field.submit(props.on_submit)} />
        )}
      </div>
    </Labelled>
  );
}

export function Select({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const options = readOptions(props);
  const current = toText(field.value);
  const find = (text: string) => options.find(({ value }) => toText(value) === text);
  return (
    <Labelled props={props} field={field}>
      <select
        {...field.attributes}
        class="ds-field"
        value={find(current) ? current : ''}
        onChange={(event) => field.change(find(event.currentTarget.value)?.value ?? '')}
      >
        {!find('') && (
          <option value="" disabled>
            {toText(props.placeholder) || 'Choose…'}
          </option>
        )}
        {options.map(({ value, label, disabled }) => (
          <option key={toText(value)} value={toText(value)} disabled={Boolean(disabled)}>
            {toText(label ?? value)}
          </option>
        ))}
      </select>
    </Labelled>
  );
}

/** Draws a `RadioGroup` or a `MultiSelect`. */
export function Choices({ type, props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const { id, disabled, required, 'aria-label': label } = field.attributes;
  const isMultiple = type === 'MultiSelect';
  const chosen = toList(field.value);
  return (
    <Labelled props={props} field={field}>
      <fieldset
        class="ds-imp-choices"
        data-row={isMultiple || props.orientation === 'horizontal' ? '' : undefined}
        disabled={disabled}
        aria-label={label ?? toText(props.label)}
      >
        {readOptions(props).map((option) => {
          const value = option.value ?? null;
          const isChosen = chosen.includes(value);
          const toggled = isChosen ? chosen.filter((other) => other !== value) : [...chosen, value];
          return (
            <label key={toText(value)}>
              <input
                {...{ type: (isMultiple ? 'checkbox' : 'radio') as 'radio' }}
                name={id}
                checked={isChosen}
                required={required && (!isMultiple || chosen.length === 0)}
                disabled={Boolean(option.disabled)}
                onChange={() => field.change(isMultiple ? toggled : value)}
              />
              <span class="ds-imp-header">
                {toText(option.label ?? value)}
                <Caption value={option.description} />
              </span>
            </label>
          );
        })}
      </fieldset>
    </Labelled>
  );
}

/** Draws a `Checkbox` or a `Toggle`. */
export function Checkbox({ type, props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  const isToggle = type === 'Toggle';
  return (
    <Labelled props={props} field={field} isInline>
      <input
        {...field.attributes}
        type="checkbox"
        role={isToggle ? 'switch' : undefined}
        class={isToggle ? 'ds-switch' : undefined}
        checked={/^(true|1|on|yes)$/i.test(toText(field.value))}
        onChange={(event) => field.change(event.currentTarget.checked)}
      />
    </Labelled>
  );
}

export function Slider({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  return (
    <Labelled props={props} field={field}>
      <div class="ds-imp-control">
        <input
          {...field.attributes}
          type="range"
          min={toNumber(props.min, 0)}
          max={toNumber(props.max, 100)}
          step={toNumber(props.step, 1)}
          value={toNumber(field.value, 0)}
          onInput={(event) => field.write(Number(event.currentTarget.value))}
          onChange={(event) => field.change(Number(event.currentTarget.value))}
        />
        <span aria-hidden="true">{toText(field.value)}</span>
      </div>
    </Labelled>
  );
}

export function DatePicker({ props, node }: FieldProps): JSX.Element {
  const field = useField(node);
  return (
    <Labelled props={props} field={field}>
      <input
        {...field.attributes}
        type="date"
        class="ds-field"
        min={toText(props.min)}
        max={toText(props.max)}
        value={toText(field.value).slice(0, 10)}
        onChange={(event) => field.change(event.currentTarget.value)}
      />
    </Labelled>
  );
}
