// What the panel shows before the first message.
import type { JSX } from 'preact';
import { Button } from '../../ui/controls.tsx';
import { Icon } from '../../ui/icon.tsx';
import { isAdministrator } from '../account/roles.ts';
import type { AccountProps } from '../account/types.ts';

const EXAMPLES = [
  'Make me a widget that tracks my water',
  'Create a /standup command that asks me three questions',
  'Remind me to stretch at 3 pm on weekdays',
];

export function Welcome({ onPick }: { onPick(text: string): void }): JSX.Element {
  return (
    <div class="ds-assistant-start">
      <Icon name="sparkle" size={28} />
      <h3>What would you like?</h3>
      <p>It can make widgets, commands and jobs. Whatever it makes stays off until you enable it.</p>
      {EXAMPLES.map((text) => (
        <button key={text} type="button" class="ds-assistant-example" onClick={() => onPick(text)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export function NoModel({ desktop, client }: AccountProps): JSX.Element {
  const canConnect = isAdministrator(client.user.value?.role);
  const openSettings = (): void => {
    desktop.settingsSection.value = 'model';
  };
  return (
    <div class="ds-assistant-start">
      <Icon name="sparkle" size={28} />
      <h3>No model is connected</h3>
      <p>
        The assistant needs a language model. Everything else works without one.{' '}
        {!canConnect && 'Ask an administrator to connect one of these in Settings → Model.'}
      </p>
      <dl>
        <dt>Ollama, on the server's machine</dt>
        <dd>
          Pull a model that can call tools, and use the address <code>http://localhost:11434</code>. It needs
          no key.
        </dd>
        <dt>Anthropic, or an OpenAI-compatible service</dt>
        <dd>It needs an API key, which stays on the server.</dd>
      </dl>
      {canConnect && (
        <Button variant="primary" onClick={openSettings}>
          Connect a model
        </Button>
      )}
    </div>
  );
}
