import type { JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CodeManifest, Command } from '../../bundle/bundle.ts';
import { errorMessage, isCancellation } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { type FormValues, getDefaultValues } from '../../forms/values.ts';
import createCommandsService, { type Refusal } from '../../services/commands/service.ts';
import { FormView } from '../../ui/form/form-view.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { ValueView } from '../../ui/value-view.tsx';
import type { DesktopContext } from '../context.ts';
import { RefusalPrompt } from './refusal-prompt.tsx';

interface CommandRunnerProps {
  desktop: DesktopContext;
  manifest: CodeManifest;
  command: Command;
  onBack(): void;
  /** Called when the user closes the palette, or when the command has finished with nothing to show. */
  onDone(): void;
}

interface Outcome {
  kind: 'running' | 'result' | 'error';
  text: string;
  /** A connector's result, which is shown as lines and tables. */
  value?: Json;
  /** The first thing that this run was refused. */
  refusal?: Refusal;
}

const MAX_RESULT_LENGTH = 20_000;

/** Asks for a command's arguments, runs the command, and shows its result. */
export function CommandRunner({
  desktop,
  manifest,
  command,
  onBack,
  onDone,
}: CommandRunnerProps): JSX.Element {
  const id = useId();
  const backButton = useRef<HTMLButtonElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const output = useRef<HTMLOutputElement>(null);
  const lastArgs = useRef<FormValues>({});
  const mounted = useRef(true);
  const [outcome, setOutcome] = useState<Outcome>();
  const form = command.form?.fields.length ? command.form : undefined;

  async function run(args: FormValues): Promise<void> {
    if (outcome?.kind === 'running') return;
    setOutcome({ kind: 'running', text: 'Running…' });
    lastArgs.current = args;
    let refusal: Refusal | undefined;
    try {
      const result = await desktop.registry
        .getService(createCommandsService)
        .run(manifest, command, args, (refused) => {
          refusal ??= refused;
        });
      if (manifest.connector && typeof result === 'object')
        return setOutcome({ kind: 'result', text: '', value: result });
      const text = typeof result === 'string' ? result : JSON.stringify(result, null, 2);
      if (result !== null && text)
        setOutcome({ kind: 'result', text: text.slice(0, MAX_RESULT_LENGTH), refusal });
      else if (refusal && mounted.current)
        setOutcome({ kind: 'error', text: 'It lacked a permission.', refusal });
      else if (mounted.current) onDone();
    } catch (error) {
      const text = errorMessage(error).slice(0, MAX_RESULT_LENGTH);
      if (manifest.connector && isCancellation(error))
        setOutcome(form ? undefined : { kind: 'result', text });
      else if (mounted.current) setOutcome({ kind: 'error', text, refusal });
      else desktop.toasts.show(text, { tone: 'error', from: manifest.label });
    }
  }

  function onAnswered(isAllowed: boolean): void {
    if (!mounted.current) return;
    // The button that has the focus is about to go.
    body.current?.focus();
    if (isAllowed) void run(lastArgs.current);
    else setOutcome(outcome && { ...outcome, refusal: undefined });
  }

  useLayoutEffect(() => {
    // Below a long form, the outcome would be out of sight.
    if (outcome) output.current?.scrollIntoView({ block: 'nearest' });
  }, [outcome]);
  useLayoutEffect(() => {
    if (!form) backButton.current?.focus();
    return () => {
      mounted.current = false;
    };
  }, []);
  useEffect(() => {
    if (!form) void run({});
  }, []);

  return (
    <>
      <div class="ds-palette-head">
        <IconButton ref={backButton} icon="back" label="Back" small onClick={onBack} />
        <h2 class="ds-palette-title">{command.title}</h2>
        <small>{manifest.label}</small>
      </div>
      <div ref={body} class="ds-palette-command" tabIndex={outcome ? 0 : undefined}>
        {form && <FormView id={id} form={form} initial={getDefaultValues(form)} onSubmit={run} />}
        <output ref={output} class="ds-palette-outcome" data-kind={outcome?.kind}>
          {outcome?.value ? <ValueView value={outcome.value} /> : outcome?.text}
        </output>
      </div>
      {outcome?.refusal && (
        <RefusalPrompt
          desktop={desktop}
          manifest={manifest}
          refusal={outcome.refusal}
          onAnswered={onAnswered}
        />
      )}
      <div class="ds-dialog-footer">
        <button type="button" class="ds-button" onClick={onDone}>
          Close
        </button>
        {form && (
          <button
            type="submit"
            form={id}
            class="ds-button ds-button-primary"
            aria-disabled={outcome?.kind === 'running'}
          >
            Run
          </button>
        )}
      </div>
    </>
  );
}
