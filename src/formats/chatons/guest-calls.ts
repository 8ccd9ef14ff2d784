import { createTextFile } from '../../bundle/packed-files.ts';
import type { Json } from '../../common/json.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { showPage } from '../../sandbox/guest/page.ts';
import type { FullscreenContract } from '../../services/fullscreen/contract.ts';
import { showPlaceholder } from '../placeholder.ts';
import { type Extra, SHEET_VIEW } from './extra.ts';
import { asEnvelope } from './guest-envelope.ts';
import { openView } from './guest-links.ts';

const SHEET_KEY = 'requirementSheet';

/** Turns calls and commands into `apiCall` messages. Returns the function that handles the page's responses. */
export function handleCalls(
  guest: Guest,
  post: (message: unknown) => void,
): (callId: string, result: unknown) => void {
  const { ctx, manifest } = guest;
  const { quickActions } = manifest.extra as Extra;
  const pending = new Map<string, (result: unknown) => void>();
  let count = 0;

  const callPage = (apiName: string, payload: Json): Promise<unknown> =>
    new Promise((resolve) => {
      const callId = `call-${++count}`;
      pending.set(callId, resolve);
      post({ type: 'chaton.extension.apiCall', callId, apiName, payload });
    });

  async function runTool(name: string, args: Json): Promise<unknown> {
    const result = asEnvelope(await callPage(name, args));
    if (result.ok) return result.data;
    if (!result.error.requirementSheet) throw new Error(result.error.message);
    ctx.storage.set(SHEET_KEY, result.error.requirementSheet);
    await guest.channel<FullscreenContract>('fullscreen').call('open', { view: SHEET_VIEW });
    return undefined;
  }

  for (const name of Object.keys(manifest.exposes))
    ctx.calls.expose(name, (payload) => callPage(name, payload));
  for (const { id } of manifest.commands) {
    const link = Object.hasOwn(quickActions, id) ? quickActions[id] : undefined;
    ctx.onCommand(id, (args) => (link ? openView(guest, link) : runTool(id, args)));
  }
  return (callId, result) => {
    pending.get(callId)?.(result);
    pending.delete(callId);
  };
}

/** Shows the requirement sheet that a tool last returned. */
export async function showSheet(guest: Guest, head: string): Promise<void> {
  const sheet = guest.ctx.storage.get<{ title?: string; html: string }>(SHEET_KEY);
  if (!sheet) return showPlaceholder(guest, 'There is nothing to set up.');
  guest.ctx.fullscreen.setTitle(sheet.title ?? 'Action required');
  guest.files.set(`${SHEET_KEY}.html`, createTextFile(sheet.html, 'text/html'));
  await showPage(guest, `${SHEET_KEY}.html`, { head });
}

export function closeSheet({ ctx, view }: Guest, confirmed: boolean): void {
  if (view?.name !== SHEET_VIEW) return;
  ctx.storage.remove(SHEET_KEY);
  if (confirmed) ctx.toast('That is set up. Run the command again.');
  ctx.fullscreen.close();
}
