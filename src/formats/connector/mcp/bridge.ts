import { errorMessage } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import type { CallParams } from '../../../protocol/connectors.ts';
import type { FrameNotice } from './app-page.ts';
import { getAppearance } from './host-context.ts';
import { type AppSession, createRequestHandlers } from './requests.ts';

const METHOD_NOT_FOUND = -32601;
const HOST_ERROR = -32000;
const TEARDOWN_ID = 'teardown';
/** The desktop waits three seconds for the whole card. */
const TEARDOWN_TIMEOUT_MS = 1000;

interface Bridge {
  /** Lets the app save, then stops answering it. */
  close(): Promise<void>;
}

/** Speaks the host's side of MCP Apps with the app in a frame, and gives it one call of its tool to show. */
export function connectApp(
  session: AppSession,
  getCall: () => { arguments: CallParams; result?: Json },
): Bridge {
  const { guest, frame } = session;
  const { ctx } = guest;
  const handlers = createRequestHandlers(session);
  const controller = new AbortController();
  const { signal } = controller;
  let isInitialized = false;
  let onTornDown: (() => void) | undefined;
  let lastAppearance = '';

  function send(message: object): void {
    if (!signal.aborted) frame.contentWindow?.postMessage({ jsonrpc: '2.0', ...message }, '*');
  }

  function sendAppearance(): void {
    const params = getAppearance(ctx, frame);
    const text = JSON.stringify(params);
    if (!isInitialized || text === lastAppearance) return;
    lastAppearance = text;
    send({ method: 'ui/notifications/host-context-changed', params });
  }

  async function answer(id: unknown, method: string, params: CallParams): Promise<void> {
    const handler = handlers.get(method);
    if (!handler)
      return send({ id, error: { code: METHOD_NOT_FOUND, message: `Deskshop does not support ${method}.` } });
    try {
      send({ id, result: await handler(params) });
    } catch (error) {
      send({ id, error: { code: HOST_ERROR, message: errorMessage(error) } });
    }
  }

  function onNotification(method: string, params: CallParams): void {
    if (method === 'ui/notifications/initialized') {
      isInitialized = true;
      const call = getCall();
      // Many apps take their theme only from a change.
      sendAppearance();
      send({ method: 'ui/notifications/tool-input', params: { arguments: call.arguments } });
      send({ method: 'ui/notifications/tool-result', params: call.result });
    } else if (
      method === 'notifications/message' &&
      /^(error|critical|alert|emergency)$/.test(String(params.level))
    ) {
      guest.report(typeof params.data === 'string' ? params.data : JSON.stringify(params.data));
    }
  }

  function onNotice(notice: FrameNotice): void {
    if (notice.deskshop === 'input') guest.post({ type: 'activate' });
    else if (notice.deskshop === 'key') guest.post({ type: 'key', key: String(notice.key) });
    else if (notice.deskshop === 'link') guest.frame.notify('open', { url: String(notice.url) });
    else guest.report(String(notice.message));
  }

  function onMessage({ source, data }: MessageEvent): void {
    if (source !== frame.contentWindow || !isRecord(data)) return;
    const { id, method } = data;
    const params = isRecord(data.params) ? (data.params as CallParams) : {};
    if (data.deskshop) onNotice(data as FrameNotice);
    else if (typeof method !== 'string') {
      if (id === TEARDOWN_ID) onTornDown?.();
    } else if (id === undefined) onNotification(method, params);
    else void answer(id, method, params);
  }

  addEventListener('message', onMessage, { signal });
  const stopFollowingTheme = ctx.theme.onChange(sendAppearance);
  const observer = new ResizeObserver(sendAppearance);
  observer.observe(frame);

  return {
    async close() {
      stopFollowingTheme();
      observer.disconnect();
      if (isInitialized && frame.isConnected && !signal.aborted) {
        send({ id: TEARDOWN_ID, method: 'ui/resource-teardown', params: {} });
        await new Promise<void>((resolve) => {
          onTornDown = resolve;
          setTimeout(resolve, TEARDOWN_TIMEOUT_MS);
        });
      }
      controller.abort();
    },
  };
}
