import type { JSX } from 'preact';
import { useId, useState } from 'preact/hooks';
import { type FormValues, getValue } from '../../../forms/values.ts';
import type { Action, ConfigState, Tab } from '../../../protocol/limacharlie.ts';
import { Button, Note } from '../../../ui/controls.tsx';
import { ActionView } from './action-view.tsx';
import { ConfigView } from './config-view.tsx';
import { findActions, type Loaded, useExtension } from './extension.ts';
import { ResponseView } from './response-view.tsx';

/** With more actions than this on a page, all but the first start folded. */
const MAX_OPEN_ACTIONS = 2;
const EVENT_DESCRIPTIONS = new Map([
  ['subscribe', 'when you install it'],
  ['update', 'once a day'],
  ['unsubscribe', 'when you uninstall it'],
]);

export function TabView({ tab, config }: { tab: Tab; config: Loaded<ConfigState> }): JSX.Element {
  const { layout } = tab;
  const actions = findActions(useExtension().schema, tab.actions);
  return (
    <>
      {(layout === 'config' || layout === 'key') && !config.value && <LoadState {...config} />}
      {layout === 'config' && config.value && (
        <ConfigView saved={config.value.values} onSaved={config.reload} />
      )}
      {layout === 'key' && config.value && <OrganizationKey id={config.value.organizationId} />}
      {(layout === 'description' || (layout === 'key' && actions.length === 0)) && <About />}
      {actions.map((action, index) => (
        <details
          key={action.name}
          class="ds-lc-card"
          open={index === 0 || actions.length <= MAX_OPEN_ACTIONS}
        >
          <summary>
            <h2>{action.title}</h2>
          </summary>
          {layout === 'editor' ? <Editor action={action} /> : <ActionView action={action} />}
        </details>
      ))}
    </>
  );
}

export function LoadState({ error, reload }: Loaded<unknown>): JSX.Element {
  if (!error) return <p class="ds-lc-description">Loading…</p>;
  const retry = (
    <Button small onClick={reload}>
      Try again
    </Button>
  );
  return (
    <Note tone="danger" action={retry}>
      {error}
    </Note>
  );
}

/** `action` loads a document, and its first follow-up action takes the edited one. */
function Editor({ action }: { action: Action }): JSX.Element {
  const { response } = action;
  const [save, ...others] = findActions(useExtension().schema, response.followUps);
  const [hasChanges, setHasChanges] = useState(false);
  if (!save) return <ActionView action={action} />;

  function renderEditor(target: Action, data: FormValues): JSX.Element {
    const isEdited = (name: string): boolean => target.parameters.fields.some((field) => field.name === name);
    const rest = Object.keys(data).filter((name) => !isEdited(name));
    const facts = Object.fromEntries(rest.map((name) => [name, getValue(data, name) ?? null]));
    return (
      <>
        {rest.length > 0 && <ResponseView form={{ ...response, followUps: undefined }} data={facts} />}
        <ActionView
          action={target}
          source={data}
          submitLabel={target.title}
          alternatives={others}
          onEdit={() => setHasChanges(true)}
          onSuccess={() => setHasChanges(false)}
        />
      </>
    );
  }
  return (
    <ActionView
      action={action}
      submitLabel={hasChanges ? 'Discard changes and load' : 'Load'}
      onSuccess={() => setHasChanges(false)}
      renderData={(data) => renderEditor(save, data)}
    />
  );
}

function OrganizationKey({ id }: { id: string }): JSX.Element {
  const inputId = useId();
  return (
    <div class="ds-lc-card">
      <label class="ds-form-label" for={inputId}>
        Organization ID
      </label>
      <input
        id={inputId}
        class="ds-field ds-form-code"
        readOnly
        value={id}
        onFocus={(event) => event.currentTarget.select()}
      />
      <div class="ds-form-notes">
        <p>The extension knows you by this ID, which never changes.</p>
      </div>
    </div>
  );
}

function About(): JSX.Element {
  const { client, schema, openAction } = useExtension();
  const offered = schema.actions.filter(({ isUserFacing }) => isUserFacing);
  const moments = [...EVENT_DESCRIPTIONS].flatMap(([name, text]) =>
    schema.events.includes(name) ? text : [],
  );
  return (
    <div class="ds-lc-card ds-lc-about">
      <h2>{client.definition.title}</h2>
      <p class="ds-lc-description">
        A LimaCharlie extension.
        {moments.length > 0 && ` Your server also calls it ${new Intl.ListFormat('en').format(moments)}.`}
        {offered.length === 0 && ' It has no actions for you to run.'}
      </p>
      <ul>
        {offered.map((action) => (
          <li key={action.name}>
            <div>
              <h3>{action.title}</h3>
              <p class="ds-lc-description">{action.description}</p>
            </div>
            <Button small label={`Open ${action.title}`} onClick={() => openAction(action)}>
              Open…
            </Button>
          </li>
        ))}
      </ul>
    </div>
  );
}
