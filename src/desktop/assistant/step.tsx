import type { JSX } from 'preact';
import type { Answer } from '../../protocol/assistant.ts';
import type { ToolCall } from '../../protocol/threads.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Button } from '../../ui/controls.tsx';
import { Icon, type IconName } from '../../ui/icon.tsx';
import { useAction } from '../../ui/use-action.tsx';
import type { AccountProps } from '../account/types.ts';
import { AcceptButton } from '../permissions/permission-prompt.tsx';
import { Values } from './values.tsx';
import './step.css';

const STATUSES: Record<ToolCall['status'], [IconName, string]> = {
  running: ['clock', 'Running'],
  done: ['check', ''],
  failed: ['alert', 'Failed'],
  declined: ['close', 'Declined'],
};

export function Step({ tool }: { tool: ToolCall }): JSX.Element {
  const [icon, status] = STATUSES[tool.status];
  const input = tool.input ?? {};
  return (
    <details class="ds-assistant-step" data-status={tool.status}>
      <summary>
        <Icon name={icon} size={14} />
        <span>{tool.title ?? tool.name}</span>
        <small>{status}</small>
      </summary>
      <Values values={input} />
      {tool.output !== undefined && <Values values={{ result: tool.output }} />}
    </details>
  );
}

export function Approval({
  desktop,
  client,
  threadId,
  tool,
}: AccountProps & { threadId: string; tool: ToolCall }): JSX.Element {
  const action = useAction();
  const { question, expires_at = '' } = tool.approval ?? {};
  const answer = (approved: boolean): Promise<void> =>
    action.run(() =>
      client.request('POST', '/chat/answer', {
        threadId,
        stepId: tool.id,
        kind: 'approval',
        approved,
      } satisfies Answer),
    );
  return (
    <section class="ds-assistant-card" data-kind="approval" aria-label="Approval">
      <h3 aria-live="assertive">{question}</h3>
      <Values values={tool.input} />
      {action.problem}
      <footer>
        <small>
          Waits until {new Date(expires_at).toLocaleTimeString(undefined, { timeStyle: 'short' })}
        </small>
        <Button onClick={() => answer(false)}>Decline</Button>
        <AcceptButton desktop={desktop} label="Approve" accept={() => answer(true)} />
      </footer>
    </section>
  );
}

/** Shows a record that an agent has made as it is now, which is what Enable would put to work. */
export function MadeRecord({ desktop, client, id }: AccountProps & { id: string }): JSX.Element | null {
  const store = getExtensionStore(client);
  const action = useAction();
  const record = store.extensions.value?.find((each) => each.id === id);
  if (!record) return null;
  const { type, name, description, definition, trigger_def, enabled } = record;
  const openLabel = type === 'artifact' ? 'View' : 'Details';
  const canEnable = type !== 'artifact' && !enabled;
  return (
    <section class="ds-assistant-card" aria-label={`${type} ${name}`}>
      <h3>
        {name} <span class="ds-assistant-type">{type}</span>
      </h3>
      {description && <p dir="auto">{description}</p>}
      {canEnable && <Values values={{ ...definition, ...(trigger_def && { trigger_def }) }} />}
      {action.problem}
      <footer>
        <small role="status">{enabled ? 'Enabled' : canEnable && 'Disabled'}</small>
        <Button
          label={`${openLabel}: ${name}`}
          onClick={() => desktop.openShop({ page: 'extensions', extensionId: id })}
        >
          {openLabel}
        </Button>
        {canEnable && (
          <Button
            variant="primary"
            label={`Enable ${name}`}
            onClick={() => action.run(() => store.setEnabled(record, true))}
          >
            Enable
          </Button>
        )}
      </footer>
    </section>
  );
}
