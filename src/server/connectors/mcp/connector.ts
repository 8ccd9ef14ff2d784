import {
  type CallToolResult,
  type Client,
  ProtocolError,
  type RequestOptions,
} from '@modelcontextprotocol/client';
import type { Json } from '../../../common/json.ts';
import type { CallParams, CallResult } from '../../../protocol/connectors.ts';
import type { CallContext, Connector, ConnectorHost, SettingsOf } from '../connector.ts';
import { failure } from '../results.ts';
import { describeServer } from './describe.ts';
import { openClient } from './open-client.ts';
import { createSessions } from './sessions.ts';

const ERROR_CODES: Record<number, string> = {
  [-32602]: 'invalid_arguments',
  [-32601]: 'not_found',
  [-32002]: 'not_found',
};

type ViewRequest = (client: Client, params: CallParams, options: RequestOptions) => Promise<unknown>;

/** What an app may ask of its server, besides calling tools. */
const VIEW_REQUESTS = new Map<string, ViewRequest>([
  ['resources/read', (client, { uri }, options) => client.readResource({ uri: String(uri) }, options)],
  ['resources/list', (client, _, options) => client.listResources(undefined, options)],
  ['resources/templates/list', (client, _, options) => client.listResourceTemplates(undefined, options)],
]);

/** `data` is the structured content, else the text, else the list of content. An app gets the whole result. */
function toCallResult(result: CallToolResult): CallResult {
  const { content = [], structuredContent, isError } = result;
  const texts = content.flatMap((block) => (block.type === 'text' ? block.text : []));
  const viewData = result as Json;
  if (isError)
    return {
      ...failure('tool_error', texts.join('\n') || 'The tool failed, and did not say why.'),
      viewData,
    };
  const plain = texts.length === content.length ? texts.join('\n') || null : content;
  return { ok: true, data: (structuredContent ?? plain) as Json, viewData };
}

export default function createMcpConnector(settings: SettingsOf<'mcp'>, host: ConnectorHost): Connector {
  const withSession = createSessions(settings, host);
  /** The SDK's own time limit must not come before the server's. */
  const toOptions = (signal: AbortSignal): RequestOptions => ({
    signal,
    timeout: 2 * host.config.limits.connectorCallMs,
  });

  async function withoutUser<T>(signal: AbortSignal, work: (client: Client) => Promise<T>): Promise<T> {
    const { client, explain, close } = await openClient(settings, host, undefined, signal);
    try {
      return await work(client);
    } catch (error) {
      throw explain(error);
    } finally {
      await close();
    }
  }

  const asUser = (call: CallContext, work: (client: Client) => Promise<CallResult>): Promise<CallResult> =>
    withSession(call, work).catch((error: unknown) => {
      if (error instanceof ProtocolError)
        return failure(ERROR_CODES[error.code] ?? 'tool_error', error.message);
      throw error;
    });

  return {
    describe: (signal) =>
      withoutUser(signal, (client) => describeServer(client, settings.name, toOptions(signal), host.log)),
    call: (name, params, call) =>
      asUser(call, async (client) => {
        const _meta = { 'deskshop/user': { id: call.user.id, name: call.user.name } };
        return toCallResult(
          await client.callTool({ name, arguments: params, _meta }, toOptions(call.signal)),
        );
      }),
    async serveView(method, params, call) {
      const request = VIEW_REQUESTS.get(method);
      if (!request) return failure('not_found', `An app cannot send ${method} to its server.`);
      return asUser(call, async (client) => ({
        ok: true,
        data: (await request(client, params, toOptions(call.signal))) as Json,
      }));
    },
    // A program is not started merely to see whether it would.
    heartbeat: settings.url ? (signal) => withoutUser(signal, async () => {}) : undefined,
  };
}
