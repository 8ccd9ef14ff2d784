// A form, and what its fields share.
import { type ComponentChildren, createContext, type JSX } from 'preact';
import { useContext, useId, useState } from 'preact/hooks';
import type { Json } from '../../../../common/json.ts';
import { useAction, useTree } from '../context.ts';
import { isNode, type Props, toRecord, toText, type UiNode } from '../tree.ts';
import { Caption, Content } from './content.tsx';
import './form.css';

const InForm = createContext(false);

function hasSubmitButton(value: unknown): boolean {
  if (isNode(value) && value.type === 'Button') return value.props.type === 'submit' && !value.props.on_click;
  return typeof value === 'object' && value !== null && Object.values(value).some(hasSubmitButton);
}

export function Form({ props, node }: UiNode & { node: UiNode }): JSX.Element {
  const { drafts, index } = useTree();
  const { run, isBusy } = useAction();
  const [error, setError] = useState<string>();

  async function submit(event: Event): Promise<void> {
    event.preventDefault();
    event.stopPropagation();
    const entered = (index.forms.get(node) ?? []).map((field) => ({ field, value: drafts.read(field) }));
    const values = Object.fromEntries(entered.map(({ field, value }) => [field.name, value]));
    const params = { ...toRecord(props.defaults), ...values };
    setError(undefined);
    if (!(await run(props.action, { params, confirm: props.confirm, onError: setError }))) return;
    for (const { field, value } of entered) drafts.discard(field, value);
  }

  return (
    <form class="ds-imp-stack" onSubmit={submit}>
      <InForm.Provider value={true}>
        <Content value={props.children} />
      </InForm.Provider>
      {error && (
        <p class="ds-imp-error" role="alert">
          {error}
        </p>
      )}
      {props.action && !hasSubmitButton(props.children) && (
        <button type="submit" class="ds-button ds-button-primary ds-imp-button" aria-disabled={isBusy}>
          {toText(props.submit_label) || 'Submit'}
        </button>
      )}
    </form>
  );
}

interface FieldState {
  name: string;
  value: Json;
  isInForm: boolean;
  /** For the control's element. */
  attributes: {
    id: string;
    disabled: boolean;
    required: boolean;
    'aria-label'?: string;
    'aria-invalid': boolean;
    'aria-describedby': string;
  };
  write(value: Json): void;
  /** Writes the value and sends it with an action, if there is one. If that fails, the field goes back. */
  change(value: Json, action?: Json): Promise<void>;
  /** Sends the value with an action, and keeps it whatever happens. */
  send(action: Json | undefined): Promise<boolean>;
  /** Sends the value with an action. Afterwards the field shows the extension's value again. */
  submit(action: Json | undefined): Promise<void>;
}

export function useField(node: UiNode): FieldState {
  const { controller, panel, drafts, index } = useTree();
  const { run } = useAction();
  const id = useId();
  const { props } = node;
  const field = index.fields.get(node) ?? { key: id, name: 'value', initial: '' };
  const { name } = field;
  return {
    name,
    value: drafts.read(field),
    isInForm: useContext(InForm),
    attributes: {
      id,
      disabled: Boolean(props.disabled),
      required: Boolean(props.required),
      'aria-label': props.label ? undefined : toText(props.placeholder) || name.replaceAll('_', ' '),
      'aria-invalid': Boolean(props.error),
      'aria-describedby': `${id}-notes`,
    },
    write: (value) => drafts.write(field, value),
    async change(value, action = props.on_change) {
      drafts.write(field, value);
      if (!action) return;
      drafts.markSent(field, value);
      if (!(await controller.run(action, { params: { [name]: value }, from: panel, isInPlace: true })))
        drafts.discard(field, value);
    },
    send: (action) =>
      controller.run(action, { params: { [name]: drafts.read(field) }, from: panel, isInPlace: true }),
    async submit(action) {
      const value = drafts.read(field);
      if (await run(action, { params: { [name]: value }, isInPlace: true })) drafts.discard(field, value);
    },
  };
}

interface LabelledProps {
  props: Props;
  field: FieldState;
  /** Puts the label after the control, as for a checkbox. */
  isInline?: boolean;
  children: ComponentChildren;
}

export function Labelled({ props, field, isInline, children }: LabelledProps): JSX.Element {
  const { id } = field.attributes;
  const label = props.label && (
    <label id={`${id}-label`} for={id} data-required={props.required ? '' : undefined}>
      {toText(props.label)}
    </label>
  );
  return (
    <div class="ds-imp-field" data-inline={isInline ? '' : undefined}>
      {!isInline && label}
      {children}
      {isInline && label}
      <div id={`${id}-notes`} class="ds-imp-notes">
        <Caption value={props.description} />
        {props.error && <p class="ds-imp-error">{toText(props.error)}</p>}
      </div>
    </div>
  );
}
