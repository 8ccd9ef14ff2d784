import { useComputed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ChatRequest } from '../../protocol/assistant.ts';
import type { Cost } from '../../protocol/assistant-model.ts';
import { DEFAULT_AGENT } from '../../protocol/default-agent.ts';
import type { Turn } from '../../protocol/threads.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { useAction } from '../../ui/use-action.tsx';
import { useResource } from '../../ui/use-resource.ts';
import type { AccountProps } from '../account/types.ts';
import { Composer } from './composer.tsx';
import { formatCost } from './format-cost.ts';
import { getAgentTitle, listEnabled } from './records.ts';
import type { PanelSession } from './session.ts';
import { NoModel, Welcome } from './start.tsx';
import { ReplyBody, TurnView } from './turn.tsx';
import { useThread } from './use-thread.ts';
import { describeCommands, runRequestedCommand } from './widget-commands.ts';

interface ConversationProps extends AccountProps {
  session: PanelSession;
  /** It does not change. Without it, the first message starts a thread. */
  threadId?: string;
  lacksModel: boolean;
}

export function Conversation({ session, threadId, lacksModel, ...account }: ConversationProps): JSX.Element {
  const { desktop, client } = account;
  const { draft } = session;
  const { assistantRequest, extensions } = getExtensionStore(client);
  const { turns, live, resource, showEarlier } = useThread(client, threadId);
  const cost = useResource(
    () => client.request<Cost>('GET', '/cost?days=1'),
    [turns.at(-1)?.id, extensions.value],
  );
  const action = useAction();
  const field = useRef<HTMLTextAreaElement>(null);
  const log = useRef<HTMLDivElement>(null);
  const [pickedAgent, setPickedAgent] = useState<string>();
  const agentId = pickedAgent ?? resource.value?.agent_id ?? DEFAULT_AGENT;
  const agents = [...new Set([...listEnabled(client, 'agent').map(({ name }) => name), agentId])];

  const send = (message: Omit<ChatRequest, 'browser'>): Promise<void> =>
    action.run(async () => {
      const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
      const browser = { id: session.browserId, commands: describeCommands(desktop) };
      const body: ChatRequest = { threadId, agentId, timeZone, browser, ...message };
      const turn = await client.request<Turn>('POST', '/chat', body);
      if (draft.peek().trim() === message.content) draft.value = '';
      if (session.threadId.peek() === threadId) session.threadId.value = turn.thread_id;
      log.current?.scrollTo({ top: 0 });
    });

  function pickAgent(agent_id: string): void {
    setPickedAgent(agent_id);
    if (threadId) void action.run(() => client.request('PATCH', `/threads/${threadId}`, { agent_id }));
  }

  function setDraft(text: string): void {
    draft.value = text;
    field.current?.focus();
  }

  function retry(): void {
    const [prompt, failed] = turns.slice(-2);
    if (prompt)
      void send({ content: prompt.content, retryTurnId: prompt.id, agentId: failed?.agent_id ?? agentId });
  }

  useLayoutEffect(() => field.current?.focus({ preventScroll: true }), []);

  useEffect(() => {
    if (resource.error?.code === 'not_found') session.threadId.value = undefined;
  }, [resource.error]);

  // A message from the palette waits until the thread is known. It starts a new one rather than join a busy one or a job's.
  const request = assistantRequest.value;
  useEffect(() => {
    const content = request?.text?.trim();
    if (!content || request?.threadId || (resource.value === undefined && !resource.error)) return;
    assistantRequest.value = {};
    // If it cannot be sent, it is not lost.
    if (!draft.peek()) draft.value = content;
    void send({ content, ...((live || resource.value?.job_id) && { threadId: null }) });
  }, [request, resource.value, resource.error]);

  useEffect(() => {
    if (request?.draft === undefined) return;
    assistantRequest.value = { ...request, draft: undefined };
    setDraft(request.draft);
  }, [request]);

  const command = live?.tools.find(({ browser }) => browser?.id === session.browserId);
  useEffect(() => {
    if (command && threadId) void runRequestedCommand(account, threadId, command);
  }, [command?.id]);

  // The status changes with every sync, which must not draw all the turns again.
  const isOffline = useComputed(() => client.status.value.state === 'offline').value;
  const warning = isOffline
    ? 'The server cannot be reached. The thread catches up when it is back.'
    : cost.value?.warnings.join(' ');
  const canRetry = !live && turns.at(-2)?.role === 'user';
  return (
    <>
      <div
        ref={log}
        class="ds-assistant-log"
        role="log"
        aria-label="Conversation"
        aria-busy={!!live}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the turns are scrolled with the keyboard
        tabIndex={0}
      >
        <div>
          {showEarlier && (
            <Button small variant="quiet" onClick={showEarlier}>
              Show earlier turns
            </Button>
          )}
          {threadId && <LoadStatus resource={resource} />}
          {!threadId && (lacksModel ? <NoModel {...account} /> : <Welcome onPick={setDraft} />)}
          {turns.map((turn, index) => {
            const isLast = index === turns.length - 1;
            return (
              <TurnView
                key={turn.id}
                {...account}
                turn={turn}
                isLast={isLast}
                onRetry={isLast && canRetry ? retry : undefined}
                onAction={
                  live
                    ? undefined
                    : ({ name, definition }) =>
                        send({ content: definition.label || name, action: { name, turnId: turn.id } })
                }
              />
            );
          })}
          {live && threadId && (
            <article class="ds-assistant-turn" aria-label="Reply">
              <ReplyBody {...account} reply={{ ...live, thread_id: threadId }} isLive />
              {!live.tools.some(({ approval }) => approval) && (
                <span class="ds-assistant-working" role="img" aria-label="Working" />
              )}
            </article>
          )}
        </div>
      </div>
      <div class="ds-assistant-foot">
        {action.problem ?? (warning && <Note tone="warning">{warning}</Note>)}
        <Composer
          client={client}
          draft={draft}
          field={field}
          isReplying={live !== undefined}
          onSend={() => draft.value.trim() && send({ content: draft.value.trim() })}
          onStop={() => action.run(() => client.request('POST', '/chat/stop', { threadId }))}
        >
          <select
            class="ds-field"
            aria-label="Agent"
            value={agentId}
            onChange={(event) => pickAgent(event.currentTarget.value)}
          >
            {agents.map((name) => (
              <option key={name} value={name}>
                {getAgentTitle(client, name)}
              </option>
            ))}
          </select>
          <small>{cost.value?.today.input_tokens ? `Today ${formatCost(cost.value.today)}` : ''}</small>
        </Composer>
      </div>
    </>
  );
}
