import type { JSX } from 'preact';
import { useEffect, useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { CodeManifest, Command } from '../../bundle/bundle.ts';
import { errorMessage } from '../../common/errors.ts';
import { type FormValues, getDefaultValues } from '../../forms/values.ts';
import createCommandsService from '../../services/commands/service.ts';
import { IconButton } from '../../ui/icon-button.tsx';
import type { Desk } from '../desk.ts';
import { FormView } from '../settings/form-view.tsx';

interface CommandRunProps {
  desk: Desk;
  manifest: CodeManifest;
  command: Command;
  onBack(): void;
  /** The command has run, and has nothing to show. */
  onDone(): void;
}

const LONGEST_RESULT = 20_000;

/** Asks for a bundle's command's arguments, runs it, and shows what it returns. */
export function CommandRun({ desk, manifest, command, onBack, onDone }: CommandRunProps): JSX.Element {
  const id = useId();
  const back = useRef<HTMLButtonElement>(null);
  const shown = useRef(true);
  const [outcome, setOutcome] = useState<{ kind: 'running' | 'result' | 'error'; text: string }>();
  const form = command.form?.fields.length ? command.form : undefined;

  async function run(args: FormValues): Promise<void> {
    if (outcome?.kind === 'running') return;
    setOutcome({ kind: 'running', text: 'Running…' });
    try {
      const result = await desk.registry.getService(createCommandsService).run(manifest, command, args);
      const text = typeof result === 'string' ? result : JSON.stringify(result, null, 2);
      if (result !== null && text) setOutcome({ kind: 'result', text: text.slice(0, LONGEST_RESULT) });
      else if (shown.current) onDone();
    } catch (error) {
      const text = errorMessage(error).slice(0, LONGEST_RESULT);
      if (shown.current) setOutcome({ kind: 'error', text });
      else desk.toasts.show(text, { tone: 'error', from: manifest.label });
    }
  }

  useLayoutEffect(() => {
    if (!form) back.current?.focus();
    return () => {
      shown.current = false;
    };
  }, []);
  useEffect(() => {
    if (!form) void run({});
  }, []);

  return (
    <>
      <div class="ds-palette-head">
        <IconButton ref={back} icon="back" label="Back" small onClick={onBack} />
        <h2 class="ds-palette-title">{command.title}</h2>
        <small>{manifest.label}</small>
      </div>
      <div class="ds-palette-command" tabIndex={outcome ? 0 : undefined}>
        {form && <FormView id={id} form={form} initial={getDefaultValues(form)} onSubmit={run} />}
        <output class="ds-palette-outcome" data-kind={outcome?.kind}>
          {outcome?.text}
        </output>
      </div>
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
