import type { Json } from '../../common/json.ts';
import { type FormValues, omitUnset } from '../../forms/values.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import type { Extra } from './extra.ts';
import { asEnvelope } from './guest-envelope.ts';
import { openView } from './guest-links.ts';
import { openSheet } from './guest-sheet.ts';

/** Passes a call to the extension's `handler.js`, or to the page that answers for it. */
export type CallBackEnd = (apiName: string, payload: Json) => Promise<unknown>;

/** Answers the palette's commands and other bundles' calls. */
export function serveCalls(guest: Guest, callBackEnd: CallBackEnd): void {
  const { ctx, manifest } = guest;
  const { quickActions, handler } = manifest.extra as Extra;

  async function runTool(name: string, args: Json): Promise<unknown> {
    const result = asEnvelope(await callBackEnd(name, args));
    // With no result the palette would close, and the user could not tell that the tool has run.
    if (result.ok) return result.data ?? 'Done.';
    const { message, requirementSheet } = result.error;
    if (typeof requirementSheet?.html !== 'string') throw new Error(message);
    await openSheet(guest, requirementSheet);
    throw codedError('setup_required', message);
  }

  for (const name of Object.keys(manifest.exposes))
    ctx.calls.expose(name, (payload) => callBackEnd(name, payload));
  for (const { id, form } of manifest.commands) {
    const link = Object.hasOwn(quickActions, id) ? quickActions[id] : undefined;
    // A model leaves out what it does not set, and a handler's default values do not apply to `null`.
    const toPayload = (args: FormValues): Json => (handler && form ? omitUnset(form, args) : args);
    ctx.onCommand(id, (args) => (link ? openView(guest, link) : runTool(id, toPayload(args))));
  }
}

/** Turns calls and commands into `apiCall` messages. Returns the function that handles the page's responses. */
export function passCallsToPage(
  guest: Guest,
  post: (message: unknown) => void,
): (callId: string, result: unknown) => void {
  const pending = new Map<string, (result: unknown) => void>();
  let count = 0;
  serveCalls(
    guest,
    (apiName, payload) =>
      new Promise((resolve) => {
        const callId = `call-${++count}`;
        pending.set(callId, resolve);
        post({ type: 'chaton.extension.apiCall', callId, apiName, payload });
      }),
  );
  return (callId, result) => {
    pending.get(callId)?.(result);
    pending.delete(callId);
  };
}
