import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { randomId } from '../../../common/random-id.ts';
import { NO_FIELDS } from '../../../forms/form.ts';
import { getDefaultValues, omitUnset } from '../../../forms/values.ts';
import type { CallParams } from '../../../protocol/connectors.ts';
import type { McpApp } from '../../../protocol/mcp-apps.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { FormView } from '../../../ui/form/form-view.tsx';
import { formatAge } from '../../../ui/format.ts';
import { IconButton } from '../../../ui/icon-button.tsx';
import type { ViewProps } from '../views/mount.tsx';
import { AppFrame } from './app-frame.tsx';
import { RUN_KEY, readRun, type SavedRun, saveRun, VIEW_STATE_KEY } from './saved-run.ts';
import './app-card.css';

const AGE_INTERVAL_MS = 60_000;

/** Shows one tool's last result in its app, with controls to change the arguments and run it again. */
export function AppCard(props: ViewProps): JSX.Element {
  const { ctx } = props.guest;
  const apps = props.client.definition.viewData as unknown as McpApp[];
  const [saved, setSaved] = useState(() => readRun(ctx.storage));
  const [isEditing, setEditing] = useState(false);
  const [isRunning, setRunning] = useState(false);
  const [problem, setProblem] = useState<string>();
  const [now, setNow] = useState(Date.now());
  const app = apps.find(({ tool }) => tool.name === saved?.tool);
  const hasResult = app !== undefined && saved?.result !== undefined;

  async function run({ tool }: McpApp, args: CallParams): Promise<void> {
    if (isRunning) return;
    const call: SavedRun = { id: randomId(), tool: tool.name, arguments: args };
    // What was typed outlives a failure, and a reload does not repeat a first run that was cut short.
    if (!hasResult) saveRun(ctx.storage, call);
    setRunning(true);
    setProblem(undefined);
    const result = await props.client.call(tool.name, args, { forUser: true });
    setRunning(false);
    if (!result.ok) {
      if (!hasResult) setSaved(call);
      if (result.error.code !== 'consent_declined') setProblem(result.error.message);
      return;
    }
    const next = { ...call, result: result.viewData, ranAt: Date.now() };
    const isSameCall = JSON.stringify([saved?.tool, saved?.arguments]) === JSON.stringify([tool.name, args]);
    if (!isSameCall) ctx.storage.remove(VIEW_STATE_KEY);
    if (!saveRun(ctx.storage, next))
      setProblem('This result is too large to keep. It will be gone after a reload.');
    setSaved(next);
    setEditing(false);
  }

  const runAgain = useRef<() => void>(() => {});
  runAgain.current = () => app && saved && void run(app, saved.arguments);
  const [onlyApp] = apps.length === 1 ? apps : [];
  const [startsByItself] = useState(() => onlyApp?.runsWhenAdded && !ctx.storage.keys().includes(RUN_KEY));
  useEffect(() => {
    if (onlyApp && startsByItself)
      void run(onlyApp, toArguments(onlyApp, getDefaultValues(onlyApp.form ?? NO_FIELDS)));
    ctx.onRefresh(() => runAgain.current());
    ctx.storage.onChange((key) => key === RUN_KEY && setSaved(readRun(ctx.storage)));
    setInterval(() => setNow(Date.now()), AGE_INTERVAL_MS);
  }, []);

  if (startsByItself && !saved) {
    return (
      <p class="ds-mcp-starting" role="status">
        Running {onlyApp?.title}…
      </p>
    );
  }
  const showsForm = isEditing || !hasResult;
  return (
    <div class="ds-mcp">
      {hasResult && (
        <header>
          <h2>{app.title}</h2>
          <small role="status">{isRunning ? 'Running…' : formatAge(saved.ranAt ?? now, now)}</small>
          {(app.form || apps.length > 1) && !isEditing && (
            <IconButton
              icon="settings"
              label="Change the arguments"
              small
              quiet
              onClick={() => setEditing(true)}
            />
          )}
          {!isEditing && (
            <IconButton icon="refresh" label="Run again" small quiet onClick={() => runAgain.current()} />
          )}
        </header>
      )}
      {problem && (
        <Note tone="danger" alert>
          {problem}
        </Note>
      )}
      {showsForm && (
        <ArgumentsForm
          apps={apps}
          saved={saved}
          isRunning={isRunning}
          onRun={run}
          onCancel={hasResult ? () => setEditing(false) : undefined}
        />
      )}
      {hasResult && (
        <AppFrame key={saved.id} {...props} app={app} run={saved} hidden={showsForm} onSaved={setSaved} />
      )}
    </div>
  );
}

function toArguments({ form }: McpApp, values: CallParams): CallParams {
  return form ? omitUnset(form, values) : {};
}

interface ArgumentsFormProps {
  apps: McpApp[];
  saved: SavedRun | undefined;
  isRunning: boolean;
  onRun(app: McpApp, args: CallParams): void;
  /** Absent while the card has no result to go back to. */
  onCancel?(): void;
}

function ArgumentsForm({ apps, saved, isRunning, onRun, onCancel }: ArgumentsFormProps): JSX.Element | null {
  const id = useId();
  const [name, setName] = useState(saved?.tool);
  const app = apps.find(({ tool }) => tool.name === name) ?? apps[0];
  if (!app) return null;
  const { form = NO_FIELDS, tool, title, description } = app;
  const initial = { ...getDefaultValues(form), ...(saved?.tool === tool.name && saved.arguments) };
  return (
    <>
      <div class="ds-mcp-form">
        {apps.length > 1 ? (
          <select
            class="ds-field"
            aria-label="Tool"
            value={tool.name}
            onInput={(event) => setName(event.currentTarget.value)}
          >
            {apps.map((each) => (
              <option key={each.tool.name} value={each.tool.name}>
                {each.title}
              </option>
            ))}
          </select>
        ) : (
          !onCancel && <h2>{title}</h2>
        )}
        {description && <p title={description}>{description}</p>}
        <FormView
          key={tool.name}
          id={id}
          form={form}
          initial={initial}
          onSubmit={(values) => onRun(app, toArguments(app, values))}
        />
      </div>
      <footer>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <button type="submit" form={id} class="ds-button ds-button-primary" aria-disabled={isRunning}>
          {isRunning ? 'Running…' : 'Run'}
        </button>
      </footer>
    </>
  );
}
