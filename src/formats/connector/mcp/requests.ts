// What an app may ask of its host, by the method names of MCP Apps.

import { fromBase64 } from '../../../common/bytes.ts';
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json } from '../../../common/json.ts';
import { encodeUtf8 } from '../../../common/text.ts';
import { unwrapResult } from '../../../protocol/call-result.ts';
import type { CallParams } from '../../../protocol/connectors.ts';
import type { McpApp } from '../../../protocol/mcp-apps.ts';
import type { ViewProps } from '../views/mount.tsx';
import { getAppearance, getDisplayMode, getEnvironment } from './host-context.ts';
import { VIEW_STATE_KEY } from './saved-run.ts';

const PROTOCOL_VERSION = '2026-01-26';
const MAX_VIEW_STATE_BYTES = 1024 * 1024;

export interface AppSession extends Pick<ViewProps, 'guest' | 'client'> {
  app: McpApp;
  frame: HTMLIFrameElement;
  /** Is called when the app has called its own tool again. */
  onResult(args: CallParams, result: Json): void;
}

type Handler = (params: CallParams) => unknown;

export function createRequestHandlers(session: AppSession): Map<string, Handler> {
  const { guest, client, app, frame, onResult } = session;
  const { ctx } = guest;
  const openLink = (url: Json | undefined): Promise<unknown> =>
    guest.frame.call('open', { url: String(url) });
  const relay =
    (method: string): Handler =>
    (params) =>
      client.request(method, params);

  const handlers: Record<string, Handler> = {
    ping: () => ({}),
    'ui/initialize': () => ({
      protocolVersion: PROTOCOL_VERSION,
      hostInfo: { name: 'Deskshop', version: DESKSHOP_VERSION },
      hostCapabilities: {
        openLinks: {},
        downloadFile: {},
        serverTools: {},
        serverResources: {},
        logging: {},
        viewState: { maxBytes: MAX_VIEW_STATE_BYTES },
      },
      hostContext: {
        ...getEnvironment(ctx),
        ...getAppearance(ctx, frame),
        toolInfo: { tool: app.tool },
        viewState: ctx.storage.get(VIEW_STATE_KEY),
      },
    }),
    async 'tools/call'({ name, arguments: given }) {
      const args = isRecord(given) ? (given as CallParams) : {};
      const result = await client.call(String(name), args);
      if (result.ok && name === app.tool.name) onResult(args, result.viewData ?? null);
      // A tool that has failed still has a result for the app.
      return result.viewData ?? unwrapResult(result);
    },
    'resources/read': relay('resources/read'),
    'resources/list': relay('resources/list'),
    'resources/templates/list': relay('resources/templates/list'),
    'ui/open-link': ({ url }) => openLink(url).then(() => ({})),
    async 'ui/download-file'({ contents }) {
      for (const { resource, uri } of Array.isArray(contents) ? contents.map(Object) : []) {
        if (isRecord(resource)) download(resource);
        else await openLink(uri);
      }
      return {};
    },
    'ui/set-view-state'({ state = null }) {
      const fits = encodeUtf8(JSON.stringify(state)).length <= MAX_VIEW_STATE_BYTES;
      if (fits && ctx.storage.set(VIEW_STATE_KEY, state)) return {};
      throw new DeskshopError('quota_exceeded', 'The state is too large to keep.');
    },
    // The other mode is another frame with another copy of the app, so this one stays as it is.
    'ui/request-display-mode'({ mode }) {
      const current = getDisplayMode(ctx);
      if (mode === 'fullscreen' && current !== mode) ctx.fullscreen.open();
      if (mode === 'inline' && current !== mode) ctx.fullscreen.close();
      return { mode: current };
    },
  };
  return new Map(Object.entries(handlers));
}

function download({ uri, text, blob }: Record<string, unknown>): void {
  const content = typeof text === 'string' ? text : fromBase64(String(blob));
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), {
    href,
    download: String(uri).split('/').at(-1) || 'download',
  }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
