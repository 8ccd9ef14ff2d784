import type { JSX } from 'preact';
import { DEFAULT_AGENT } from '../../protocol/default-agent.ts';
import type { ExtensionOf } from '../../protocol/extension-definitions.ts';
import type { Turn } from '../../protocol/threads.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { tryCopyText } from '../../ui/copy-text.ts';
import type { AccountProps } from '../account/types.ts';
import { formatCost } from './format-cost.ts';
import { getAgentTitle, listEnabled } from './records.ts';
import { ReplyText } from './reply-text.tsx';
import { Approval, MadeRecord, Step } from './step.tsx';
import { splitReply } from './thread-view.ts';

interface ReplyBodyProps extends AccountProps {
  reply: Pick<Turn, 'thread_id' | 'content' | 'tools' | 'content_type'>;
  isLive?: boolean;
}

export function ReplyBody({ reply, isLive, ...account }: ReplyBodyProps): JSX.Element {
  const { thread_id, content, tools = [], content_type } = reply;
  const madeIds = [...new Set(tools.flatMap(({ made }) => made?.id ?? []))];
  return (
    <>
      {splitReply(content, tools).map((part, index) => {
        if (typeof part === 'string')
          return (
            <ReplyText key={index} {...account} text={part} contentType={content_type} isLive={isLive} />
          );
        if (part.approval) return <Approval key={part.id} {...account} threadId={thread_id} tool={part} />;
        return <Step key={part.id} tool={part} />;
      })}
      {!isLive && madeIds.map((id) => <MadeRecord key={id} {...account} id={id} />)}
    </>
  );
}

interface TurnViewProps extends AccountProps {
  turn: Turn;
  isLast: boolean;
  /** Absent while no message can be sent. */
  onAction?(action: ExtensionOf<'action'>): void;
  onRetry?(): void;
}

export function TurnView({ turn, isLast, onAction, onRetry, ...account }: TurnViewProps): JSX.Element {
  const { desktop, client } = account;
  const { role, content, agent_id, usage, cost_usd, status, error } = turn;
  const actions = listEnabled(client, 'action').filter(
    ({ definition: { run, handler, roles = ['assistant'], last_turn_only } }) =>
      content && (run || handler) && roles.includes(role) && (isLast || !last_turn_only),
  );
  const facts = [
    agent_id && agent_id !== DEFAULT_AGENT && getAgentTitle(client, agent_id),
    status === 'stopped' && 'Stopped',
    usage && `${usage.is_estimate ? 'about ' : ''}${formatCost({ ...usage, cost_usd })}`,
  ].filter(Boolean);

  async function copy(): Promise<void> {
    if (await tryCopyText(content)) desktop.toasts.show('Copied');
    else desktop.toasts.show('The browser does not allow copying here. Select the text instead.');
  }

  return (
    <article class="ds-assistant-turn" data-role={role} aria-label={role === 'user' ? 'You' : 'Reply'}>
      {role === 'user' && !turn.content_type ? (
        <p dir="auto">{content}</p>
      ) : (
        <ReplyBody {...account} reply={turn} />
      )}
      {error && (
        <Note tone="danger" action={onRetry && <Button onClick={onRetry}>Retry</Button>}>
          {error}
        </Note>
      )}
      {actions.length + facts.length > 0 && (
        <footer>
          {actions.map((action) => (
            <Button
              key={action.id}
              variant="quiet"
              small
              disabled={!action.definition.run && !onAction}
              onClick={() => (action.definition.run ? copy() : onAction?.(action))}
            >
              {action.definition.label || action.name}
            </Button>
          ))}
          <small
            title={usage && `${turn.model}: ${usage.input_tokens} tokens in, ${usage.output_tokens} out`}
          >
            {facts.join(' · ')}
          </small>
        </footer>
      )}
    </article>
  );
}
