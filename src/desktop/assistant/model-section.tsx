import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { ModelInput, ModelStatus, ModelTest, ModelTier } from '../../protocol/assistant-model.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { handleSubmit } from '../../ui/form-dialog.tsx';
import { Labelled } from '../../ui/labelled.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import type { DesktopContext } from '../context.ts';
import { Input, ModelRow, readForm, TIERS } from './model-fields.tsx';
import '../account/account.css';
import './model-section.css';

const TEST_TIMEOUT_MS = 100_000;
const PROVIDERS: Record<ModelInput['provider'], { label: string; url: string; model: string }> = {
  'openai-compatible': {
    label: 'OpenAI-compatible, such as Ollama',
    url: 'http://localhost:11434',
    model: '',
  },
  anthropic: { label: 'Anthropic', url: 'https://api.anthropic.com', model: 'claude-sonnet-4-6' },
};

/** Settings → Model, for administrators. */
export function ModelSection({ desktop }: { desktop: DesktopContext }): JSX.Element | null {
  const client = desktop.server?.client.value;
  const status = useResource(async () => client?.request<ModelStatus>('GET', '/model'));
  if (!client || !status.value) return <LoadStatus resource={status} />;
  return <ModelForm client={client} status={status.value} reload={status.reload} />;
}

function ModelForm({
  client,
  status,
  reload,
}: {
  client: ServerClient;
  status: ModelStatus;
  reload(): Promise<void>;
}): JSX.Element {
  const { settings, has_key, is_fixed } = status;
  const form = useRef<HTMLFormElement>(null);
  const action = useAction();
  const [outcome, setOutcome] = useState<ModelTest>();
  const [changeCount, setChangeCount] = useState(0);
  const [provider, setProvider] = useState(settings?.provider ?? 'openai-compatible');
  const shown =
    provider === settings?.provider ? settings : { ...PROVIDERS[provider], tiers: {}, prices: {} };
  const { tiers, prices }: Pick<ModelInput, 'tiers' | 'prices'> = shown;
  const read = (): ModelInput => readForm(form.current as HTMLFormElement, prices);

  const run = (work: () => Promise<ModelTest>): Promise<void> =>
    action.run(async () => {
      setOutcome(undefined);
      setOutcome(await work());
    });
  const change = (method: 'PUT' | 'DELETE', message: string): Promise<void> =>
    run(async () => {
      await client.request(method, '/model', method === 'PUT' ? read() : undefined);
      await reload();
      setChangeCount(changeCount + 1);
      return { ok: true, message };
    });
  const test = (): unknown =>
    form.current?.reportValidity() &&
    run(() =>
      client.request('POST', '/model/test', is_fixed ? {} : { settings: read() }, undefined, TEST_TIMEOUT_MS),
    );

  return (
    <form ref={form} method="post" class="ds-stack" onSubmit={handleSubmit(() => change('PUT', 'Saved.'))}>
      {is_fixed ? (
        <Note>The server's DESKSHOP_MODEL variables set the model, so it cannot be changed here.</Note>
      ) : (
        <p class="ds-account-hint">
          Every account's assistant uses this model, and sends its conversations to it.
        </p>
      )}
      <fieldset class="ds-stack ds-model-fields" disabled={is_fixed}>
        <Labelled label="Provider">
          {(control) => (
            <select
              {...control}
              name="provider"
              value={provider}
              onChange={(event) => setProvider(event.currentTarget.value as typeof provider)}
            >
              {Object.entries(PROVIDERS).map(([value, { label }]) => (
                <option key={value} value={value}>
                  {label}
                </option>
              ))}
            </select>
          )}
        </Labelled>
        {/* The key makes the fields start again for another provider, and forget the API key once it is saved. */}
        <div key={`${provider} ${changeCount}`} class="ds-stack">
          <Input label="Address" name="url" defaultValue={shown.url} required />
          <Input
            label="API key"
            name="key"
            kind="key"
            placeholder={
              has_key ? 'Saved, and never shown' : provider === 'anthropic' ? '' : 'Ollama needs none'
            }
          />
          {has_key && !is_fixed && (
            <label>
              <input type="checkbox" name="no-key" /> Remove the saved key
            </label>
          )}
          <ModelRow name="model" label="Model" model={shown.model} price={prices[shown.model]} />
          <p class="ds-account-hint">
            Prices are US dollars for a million tokens. Without a known price, use is counted in tokens.
          </p>
          <details>
            <summary>Models for agents that ask for a tier</summary>
            {(Object.entries(TIERS) as [ModelTier, string][]).map(([tier, label]) => (
              <ModelRow
                key={tier}
                name={tier}
                label={label}
                model={tiers[tier]}
                price={prices[tiers[tier] ?? '']}
              />
            ))}
          </details>
        </div>
        <Input
          label="Daily tokens for each member"
          name="member-limit"
          kind="number"
          defaultValue={settings?.member_daily_tokens}
          placeholder="No limit"
          hint="Over any 24 hours. Administrators have no limit, and 0 keeps the model to them."
        />
      </fieldset>
      <div class="ds-model-foot">
        {action.problem}
        {outcome && (
          <Note tone={outcome.ok ? undefined : 'danger'} alert>
            {outcome.message}
          </Note>
        )}
        {settings && !is_fixed && (
          <Button variant="danger" onClick={() => change('DELETE', 'Disconnected.')}>
            Disconnect
          </Button>
        )}
        <Button disabled={action.isBusy} onClick={test}>
          Test
        </Button>
        {!is_fixed && (
          <button type="submit" class="ds-button ds-button-primary" aria-disabled={action.isBusy}>
            Save
          </button>
        )}
      </div>
    </form>
  );
}
