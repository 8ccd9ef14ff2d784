import type { JSX } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { NO_FIELDS } from '../../../forms/form.ts';
import { type FormValues, getDefaultValues, omitUnset } from '../../../forms/values.ts';
import type { ListedFunction } from '../../../protocol/connector-definition.ts';
import type { CallResult } from '../../../protocol/connectors.ts';
import { Note } from '../../../ui/controls.tsx';
import { FormView } from '../../../ui/form/form-view.tsx';
import { ValueView } from '../../../ui/value-view.tsx';
import type { ConnectorClient } from './client.ts';
import './function-list.css';

const EFFECT_LABELS = { read: 'Only reads', write: 'May make changes', destructive: 'Destructive' };

/** Lists a connector's functions beside the form of the chosen one. */
export function FunctionList({ client }: { client: ConnectorClient }): JSX.Element {
  const { functions, title } = client.definition;
  const [chosen, setChosen] = useState(functions[0]);
  // A function that has been opened stays, so that its form keeps what was typed.
  const opened = useRef(new Set<ListedFunction>()).current;
  if (!chosen) return <p class="ds-functions-empty">{title} offers no functions.</p>;
  opened.add(chosen);
  return (
    <div class="ds-functions">
      <nav aria-label="Functions">
        {functions.map((each) => (
          <button
            key={each.name}
            type="button"
            aria-current={each === chosen}
            onClick={() => setChosen(each)}
          >
            {each.title}
          </button>
        ))}
      </nav>
      {[...opened].map((each) => (
        <FunctionRunner key={each.name} client={client} listed={each} hidden={each !== chosen} />
      ))}
    </div>
  );
}

interface RunnerProps {
  client: ConnectorClient;
  listed: ListedFunction;
  hidden: boolean;
}

function FunctionRunner({ client, listed, hidden }: RunnerProps): JSX.Element {
  const { name, title, description, effect, form = NO_FIELDS } = listed;
  const id = useId();
  const [result, setResult] = useState<CallResult | 'running'>();
  const output = useRef<HTMLOutputElement>(null);
  useLayoutEffect(() => {
    if (typeof result === 'object') output.current?.scrollIntoView({ block: 'nearest' });
  }, [result]);

  async function run(values: FormValues): Promise<void> {
    if (result === 'running') return;
    setResult('running');
    const next = await client.call(name, omitUnset(form, values), { forUser: true });
    setResult(!next.ok && next.error.code === 'consent_declined' ? undefined : next);
  }

  return (
    <section class="ds-function" aria-label={title} hidden={hidden}>
      <header>
        <h2>{title}</h2>
        <small data-effect={effect}>{EFFECT_LABELS[effect]}</small>
      </header>
      {description && <p class="ds-function-description">{description}</p>}
      <FormView id={id} form={form} initial={getDefaultValues(form)} onSubmit={run} />
      <button
        type="submit"
        form={id}
        class="ds-button ds-button-primary"
        aria-disabled={result === 'running'}
      >
        {result === 'running' ? 'Running…' : 'Run'}
      </button>
      <output ref={output}>{result && result !== 'running' && <ResultView result={result} />}</output>
    </section>
  );
}

export function ResultView({ result }: { result: CallResult }): JSX.Element {
  if (!result.ok) return <Note tone="danger">{result.error.message}</Note>;
  return (
    <>
      {(result.summary || result.data === null) && <Note>{result.summary || 'Done.'}</Note>}
      {result.data !== null && <ValueView value={result.data} />}
    </>
  );
}
