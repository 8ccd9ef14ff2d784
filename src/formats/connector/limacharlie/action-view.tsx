import type { ComponentChildren, JSX } from 'preact';
import { useId, useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import { isRecord } from '../../../common/json.ts';
import { type FormValues, omitUnset } from '../../../forms/values.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import { type Action, HIDDEN_SECRET, type RunDetails } from '../../../protocol/limacharlie.ts';
import { Note } from '../../../ui/controls.tsx';
import { FormView } from '../../../ui/form/form-view.tsx';
import { Icon } from '../../../ui/icon.tsx';
import { ActivityList } from './activity-list.tsx';
import { useExtension } from './extension.ts';
import { prefill } from './prefill.ts';
import { isEmpty, ResponseView } from './response-view.tsx';

interface ActionViewProps {
  action: Action;
  /** The response or row that fills in the form. */
  source?: FormValues;
  takesFocus?: boolean;
  submitLabel?: string;
  /** Other actions, each with a button that opens it with what this form holds. */
  alternatives?: Action[];
  /** Draws a successful response instead of the response schema. It stays if a later run fails. */
  renderData?(data: FormValues): ComponentChildren;
  onEdit?(): void;
  /** Is not called if the form was edited while the action ran. */
  onSuccess?(): void;
}

/** An action's form and its latest result. No action declares that it only reads, so only its button runs one. */
export function ActionView(props: ActionViewProps): JSX.Element {
  const { action, source, takesFocus = false, submitLabel = 'Run', alternatives = [], renderData } = props;
  const { parameters, messages } = action;
  const { client, activity, openAction } = useExtension();
  const id = useId();
  const output = useRef<HTMLDivElement>(null);
  const [isRunning, setRunning] = useState(false);
  const [result, setResult] = useState<CallResult>();
  const [lastSuccess, setLastSuccess] = useState<CallResult>();
  const [isDone, setDone] = useState(false);
  const editCount = useRef(0);
  const initial = useMemo(() => prefill(parameters, source), []);
  const hasHiddenSecret = useMemo(() => JSON.stringify(initial).includes(HIDDEN_SECRET), []);
  const shown = renderData ? lastSuccess : result;
  const { problems } = (result?.viewData ?? {}) as RunDetails;
  const { runId, warning } = (shown?.viewData ?? {}) as RunDetails;
  const continuations = activity.filter((entry) => entry.runId === runId).reverse();

  async function run(values: FormValues, buttonName?: string): Promise<void> {
    const alternative = alternatives.find(({ name }) => name === buttonName);
    if (alternative) return openAction(alternative, { ...source, ...values });
    if (isRunning) return;
    setRunning(true);
    const sentEdits = editCount.current;
    const next = await client.call(action.name, omitUnset(parameters, values));
    setRunning(false);
    if (!next.ok && next.error.code === 'consent_declined') return;
    setResult(next);
    if (next.ok) setLastSuccess(next);
    const isCurrent = next.ok && editCount.current === sentEdits;
    setDone(isCurrent);
    if (isCurrent) props.onSuccess?.();
  }

  function onEdit(): void {
    editCount.current++;
    setDone(false);
    if (problems) setResult(undefined);
    props.onEdit?.();
  }

  useLayoutEffect(() => {
    if (result) output.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }, [result]);

  const data = shown?.ok ? shown.data : null;
  return (
    <div class="ds-lc-action">
      {action.description && <p class="ds-lc-description">{action.description}</p>}
      {hasHiddenSecret && (
        <Note tone="warning">
          {HIDDEN_SECRET} stands for one of your secrets. Type it again, or that word is sent in its place.
        </Note>
      )}
      <FormView
        id={id}
        form={parameters}
        initial={initial}
        takesFocus={takesFocus}
        reported={problems}
        onEdit={onEdit}
        onSubmit={(values, _credentials, buttonName) => run(values, buttonName)}
      />
      <div class="ds-lc-submit">
        <button
          type="submit"
          form={id}
          class={`ds-button ds-button-${action.effect === 'destructive' ? 'destructive' : 'primary'}`}
          aria-disabled={isRunning}
        >
          {submitLabel}
        </button>
        {alternatives.map(({ name, title }) => (
          <button key={name} type="submit" form={id} name={name} class="ds-button">
            {title}…
          </button>
        ))}
        <span role="status">
          {isRunning
            ? messages.inProgress || 'Running…'
            : isDone && <Success text={messages.success || 'Done.'} />}
        </span>
      </div>
      <div ref={output} key={runId} class="ds-lc-output" aria-busy={isRunning}>
        {result && !result.ok && (
          <Note tone="danger" alert>
            {messages.error && !problems && <strong>{messages.error} </strong>}
            {result.error.message}
          </Note>
        )}
        {warning && <Note tone="warning">{warning}</Note>}
        {shown?.ok &&
          ((isRecord(data) && renderData?.(data)) ||
            ((!isEmpty(data) || action.response.followUps) && (
              <ResponseView form={action.response} data={data ?? {}} />
            )))}
        {continuations.length > 0 && <ActivityList entries={continuations} label="Continuations" opensLast />}
      </div>
    </div>
  );
}

export function Success({ text }: { text: string }): JSX.Element {
  return (
    <span class="ds-lc-success">
      <Icon name="check" size={16} />
      {text}
    </span>
  );
}
