import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { ModelStatus } from '../../protocol/assistant-model.ts';
import { getExtensionStore } from '../../sync/extensions.ts';
import { focusElement } from '../../ui/focus.ts';
import { Icon } from '../../ui/icon.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import { modals } from '../../ui/modals.ts';
import { useResource } from '../../ui/use-resource.ts';
import type { AccountProps } from '../account/types.ts';
import { Conversation } from './conversation.tsx';
import { getPanelSession } from './session.ts';
import { ThreadList } from './thread-list.tsx';
import './panel.css';

const THREADS_PATH = 'M4 7h16M4 12h16M4 17h10';

/** Stands beside the desktop, or on a phone in front of it. */
export function AssistantPanel({ desktop, client }: AccountProps): JSX.Element {
  const { assistantRequest } = getExtensionStore(client);
  const session = getPanelSession(client.user.value?.id ?? '');
  const model = useResource(
    () => client.request<ModelStatus>('GET', '/model'),
    [desktop.settingsSection.value],
  );
  const [showsList, setShowsList] = useState(false);
  const panel = useRef<HTMLElement>(null);
  const threadId = session.threadId.value;
  const request = assistantRequest.value;

  function open(id: string | undefined): void {
    session.threadId.value = id;
    setShowsList(false);
  }

  function close(): void {
    assistantRequest.value = undefined;
    focusElement(panel.current?.previousElementSibling);
  }

  useLayoutEffect(() => {
    if (request?.text || request?.draft) setShowsList(false);
    if (!request?.threadId) return;
    open(request.threadId);
    assistantRequest.value = { ...request, threadId: undefined };
  }, [request]);

  return (
    <section
      ref={panel}
      class="ds-assistant"
      aria-label="Assistant"
      onKeyDown={({ key, defaultPrevented, isComposing }) => {
        if (key === 'Escape' && !defaultPrevented && !isComposing && modals.value.length === 0) close();
      }}
    >
      <div class="ds-assistant-head">
        <h2>{showsList ? 'Threads' : 'Assistant'}</h2>
        <IconButton
          quiet
          icon={<Icon path={THREADS_PATH} size={17} />}
          label="Threads"
          pressed={showsList}
          onClick={() => setShowsList(!showsList)}
        />
        <IconButton quiet icon="plus" label="New thread" onClick={() => open(undefined)} />
        <IconButton quiet icon="close" label="Close the assistant" onClick={close} />
      </div>
      {showsList ? (
        <ThreadList client={client} currentId={threadId} onOpen={open} />
      ) : (
        <Conversation
          key={threadId ?? 'new'}
          {...{ desktop, client, session, threadId }}
          lacksModel={model.value?.model === null}
        />
      )}
    </section>
  );
}
