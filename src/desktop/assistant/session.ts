// What the panel remembers while it is closed, and for this tab across a reload.
import { effect, type Signal, signal } from '@preact/signals';
import { tryOrUndefined } from '../../common/errors.ts';
import { tryParseJson } from '../../common/json.ts';
import { randomId } from '../../common/random-id.ts';

const VERSION = 1;

export interface PanelSession {
  /** Names this tab to the server, so that a widget's command runs where it was asked for. */
  browserId: string;
  threadId: Signal<string | undefined>;
  draft: Signal<string>;
}

const sessions = new Map<string, PanelSession>();

export function getPanelSession(userId: string): PanelSession {
  const session = sessions.get(userId) ?? restoreSession(`deskshop:assistant:${userId}`);
  sessions.set(userId, session);
  return session;
}

function restoreSession(key: string): PanelSession {
  const saved = Object(tryParseJson(tryOrUndefined(() => sessionStorage.getItem(key)) ?? undefined));
  const read = (name: string): string | undefined =>
    saved.version === VERSION && typeof saved[name] === 'string' ? saved[name] : undefined;
  const browserId = read('browserId') ?? randomId();
  const threadId = signal(read('threadId'));
  effect(() => {
    const text = JSON.stringify({ version: VERSION, browserId, threadId: threadId.value });
    tryOrUndefined(() => sessionStorage.setItem(key, text));
  });
  return { browserId, threadId, draft: signal('') };
}
