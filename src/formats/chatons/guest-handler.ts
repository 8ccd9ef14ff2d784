import { errorMessage } from '../../common/errors.ts';
import { isRecord } from '../../common/json.ts';
import type { Guest } from '../../sandbox/guest/guest.ts';
import { codedError } from '../../sandbox/guest/rpc.ts';
import provideProcess from '../native/guest-process.ts';
import { type Extra, HANDLER_TIMEOUTS_MS, type Handler, OWN_CALL } from './extra.ts';
import { type CallBackEnd, serveCalls } from './guest-calls.ts';
import type { Envelope } from './guest-envelope.ts';
import { createHandlerContext, withTimeout } from './guest-handler-context.ts';
import { type HandlerFunction, loadHandler } from './guest-handler-loader.ts';

function toInternalError(error: unknown): Envelope {
  return { ok: false, error: { code: 'internal', message: errorMessage(error) } };
}

/** Completes what a handler returned, so that every caller can rely on `data` or on `error.message`. */
function toEnvelope(result: unknown): Envelope {
  if (!isRecord(result) || typeof result.ok !== 'boolean') return { ok: true, data: result ?? null };
  const { ok, ...rest } = result;
  if (ok) {
    const data = 'data' in rest || Object.keys(rest).length === 0 ? rest.data : rest;
    return { ...rest, ok, data: data ?? null };
  }
  const error = isRecord(rest.error) ? rest.error : { message: rest.error };
  const message = String(error.message ?? rest.message ?? 'The handler failed, and gave no reason.');
  return { ...rest, ok, error: { ...error, code: String(error.code ?? 'internal'), message } };
}

/** Returns the function that calls the handler. The first call loads it, and calls may overlap. */
export function createHandlerCaller(guest: Guest, load: () => Promise<HandlerFunction>): CallBackEnd {
  const context = createHandlerContext(guest);
  let loading: Promise<HandlerFunction> | undefined;

  const loadInTime = (): Promise<HandlerFunction> =>
    withTimeout(load(), HANDLER_TIMEOUTS_MS.load, 'It').catch((error) => {
      throw codedError('script_error', `handler.js could not be loaded. ${errorMessage(error)}`);
    });

  async function invoke(handler: HandlerFunction, apiName: string, payload: unknown): Promise<Envelope> {
    try {
      guest.busy();
      return toEnvelope(await handler(apiName, payload, context));
    } catch (error) {
      guest.report(error);
      return toInternalError(error);
    }
  }

  /** Ends the frame once the replies have left. The next call starts a new one. */
  function stopAfterReply(error: unknown): void {
    // A timer in a hidden frame can be a second late, and the next call would start here in the meantime.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      guest.fail(error);
    };
    port2.postMessage(null);
  }

  return async (apiName, payload) => {
    try {
      loading ??= loadInTime();
      return await withTimeout(invoke(await loading, apiName, payload), HANDLER_TIMEOUTS_MS.call, apiName);
    } catch (error) {
      stopAfterReply(error);
      return toInternalError(error);
    }
  };
}

/** Runs in the background view of an extension whose `handler.js` needs nothing of Node's. */
export default function runHandler(guest: Guest): void {
  const { ctx, manifest } = guest;
  const handler = (manifest.extra as Extra).handler as Handler;
  provideProcess();
  Object.assign(window, { global: window });
  // Node's `fetch` has no cache, and some APIs act on a GET, so no reply may be stored or shared.
  window.fetch = (input, init) => ctx.fetch(input, { ...init, cache: 'no-store' });

  const callHandler = createHandlerCaller(guest, () => loadHandler(guest, handler));
  serveCalls(guest, callHandler);
  ctx.calls.expose(OWN_CALL, (call, from) => {
    if (from !== manifest.slug) throw codedError('not_found', `${manifest.name} exposes no "${OWN_CALL}".`);
    const { apiName, payload } = Object(call);
    return callHandler(apiName, payload);
  });
}
