import type { Signal } from '@preact/signals';
import type { ComponentChildren, JSX, RefObject } from 'preact';
import { useId, useLayoutEffect, useState } from 'preact/hooks';
import { isComposing } from '../../common/keyboard.ts';
import type { ServerClient } from '../../sync/types.ts';
import { Button } from '../../ui/controls.tsx';
import { listEnabled } from './records.ts';
import './composer.css';

const MAX_SUGGESTIONS = 6;

interface Suggestion {
  text: string;
  args?: string;
  description: string;
}

/** Returns the commands and agents that a draft is the beginning of. Reactive. */
function listSuggestions(client: ServerClient, draft: string): Suggestion[] {
  if (!/^[/@!#]\S*$/.test(draft)) return [];
  const commands = listEnabled(client, 'command').map(
    ({ name, description, definition: { prefix = '/', args } }) => ({
      text: prefix + name,
      args,
      description,
    }),
  );
  const agents = listEnabled(client, 'agent').map(({ name, description }) => ({
    text: `@${name}`,
    args: 'message',
    description,
  }));
  return [...commands, ...agents]
    .filter(({ text }) => text.startsWith(draft.toLowerCase()))
    .sort((a, b) => a.text.localeCompare(b.text))
    .slice(0, MAX_SUGGESTIONS);
}

interface ComposerProps {
  client: ServerClient;
  draft: Signal<string>;
  field: RefObject<HTMLTextAreaElement | null>;
  isReplying: boolean;
  onSend(): void;
  onStop(): void;
  /** They stand beside the button. */
  children: ComponentChildren;
}

export function Composer({
  client,
  draft,
  field,
  isReplying,
  onSend,
  onStop,
  children,
}: ComposerProps): JSX.Element {
  const id = useId();
  const [position, setPosition] = useState(0);
  const [dismissed, setDismissed] = useState<string>();
  const text = draft.value;
  const suggestions = text === dismissed ? [] : listSuggestions(client, text);
  const activeIndex = Math.min(position, suggestions.length - 1);
  const active = suggestions[activeIndex];

  useLayoutEffect(() => {
    const element = field.current;
    if (!element) return;
    element.style.height = 'auto';
    element.style.height = `${element.scrollHeight}px`;
  }, [text]);

  function complete({ text: name }: Suggestion): void {
    draft.value = `${name} `;
    field.current?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, shiftKey } = event;
    if (isComposing(event) || shiftKey) return;
    const step = key === 'ArrowDown' ? 1 : key === 'ArrowUp' ? -1 : 0;
    if (active && step) setPosition((activeIndex + step + suggestions.length) % suggestions.length);
    else if (active && key === 'Escape') setDismissed(text);
    else if (active && (key === 'Tab' || (key === 'Enter' && active.text !== text))) complete(active);
    else if (key !== 'Enter') return;
    else if (!isReplying) onSend();
    event.preventDefault();
  }

  return (
    <div class="ds-assistant-composer">
      {active && (
        <div id={id} class="ds-assistant-suggestions" role="listbox" aria-label="Commands">
          {suggestions.map((each, index) => (
            <button
              key={index}
              id={`${id}-${index}`}
              type="button"
              role="option"
              tabIndex={-1}
              aria-selected={each === active}
              onClick={() => complete(each)}
            >
              <b>{each.text}</b> <i>{each.args}</i>{' '}
              <small>
                <bdi>{each.description}</bdi>
              </small>
            </button>
          ))}
        </div>
      )}
      <textarea
        ref={field}
        rows={1}
        dir="auto"
        aria-label="Message"
        placeholder="Ask, or type / for commands"
        aria-autocomplete="list"
        aria-controls={active && id}
        aria-activedescendant={active && `${id}-${activeIndex}`}
        value={text}
        onInput={(event) => {
          draft.value = event.currentTarget.value;
          setPosition(0);
        }}
        onKeyDown={onKeyDown}
      />
      <div class="ds-assistant-tools">
        {children}
        <Button
          small
          variant={isReplying ? undefined : 'primary'}
          disabled={!isReplying && !text.trim()}
          onClick={isReplying ? onStop : onSend}
        >
          {isReplying ? 'Stop' : 'Send'}
        </Button>
      </div>
    </div>
  );
}
