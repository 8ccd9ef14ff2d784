import { Client, ProtocolError, SdkError, SdkErrorCode } from '@modelcontextprotocol/client';
import { DeskshopError, errorMessage } from '../../../common/errors.ts';
import type { User } from '../../../protocol/accounts.ts';
import type { ConnectorHost, SettingsOf } from '../connector.ts';
import { closeTransport, createHttpTransport } from './http-transport.ts';
import { createProgramTransport, type ExplainedTransport } from './program-transport.ts';

const APP_MEDIA_TYPE = 'text/html;profile=mcp-app';
/** A server may list its tools one to a page. */
const MAX_LIST_PAGES = 500;
const MAX_QUOTE_LENGTH = 300;

/** A connection to an MCP server. */
export interface OpenClient {
  client: Client;
  /** Turns what the SDK has thrown into an error that names the cause. */
  explain(error: unknown): DeskshopError;
  close(): Promise<void>;
}

/** Returns the HTTP status that made a request fail, if that is what did. */
export function getHttpStatus(error: unknown): number | undefined {
  const { status, code, data } = Object(error);
  return error instanceof ProtocolError
    ? undefined
    : [status, data?.status, code].find((each) => typeof each === 'number');
}

function createTransport(
  { url, token, command = '', args = [], env }: SettingsOf<'mcp'>,
  host: ConnectorHost,
  user: User | undefined,
  usesSse: boolean,
): ExplainedTransport {
  if (url) return createHttpTransport({ url, token, usesSse, fetch: host.fetch });
  const identity = user && { DESKSHOP_USER_ID: user.id, DESKSHOP_USER_NAME: user.name };
  return createProgramTransport({ command, args, env: { ...env, ...identity }, onLog: host.log });
}

function createClient(host: ConnectorHost, user: User | undefined, mode: 'legacy' | 'auto'): Client {
  return new Client(
    { name: 'Deskshop', version: DESKSHOP_VERSION },
    {
      capabilities: { extensions: { 'io.modelcontextprotocol/ui': { mimeTypes: [APP_MEDIA_TYPE] } } },
      listMaxPages: MAX_LIST_PAGES,
      versionNegotiation: { mode },
      logger: { warn: host.log },
      // Checking results would run the connector's regular expressions in this process.
      jsonSchemaValidator: {
        getValidator: () => (data) => ({ valid: true, data: data as never, errorMessage: undefined }),
      },
      // Some servers announce a change in every new session, so the one that reads the tools must not listen.
      listChanged: user && { tools: { autoRefresh: false, onChanged: host.refresh } },
    },
  );
}

/** Connects for one user, or with no user only to read what the server offers. */
export async function openClient(
  settings: SettingsOf<'mcp'>,
  host: ConnectorHost,
  user: User | undefined,
  signal: AbortSignal,
): Promise<OpenClient> {
  async function connect(mode: 'legacy' | 'auto', usesSse: boolean): Promise<OpenClient> {
    const transport = createTransport(settings, host, user, usesSse);
    const client = createClient(host, user, mode);
    const explain = (error: unknown): DeskshopError =>
      explainError(settings, transport, error, user && host.log);
    const close = (): Promise<void> => closeTransport(transport);
    signal.addEventListener('abort', close);
    try {
      await client.connect(transport, { signal, timeout: host.config.limits.connectorCallMs });
      return { client, explain, close };
    } catch (error) {
      const explained = explain(error);
      await close();
      throw new DeskshopError(explained.code, explained.message, { cause: error });
    } finally {
      signal.removeEventListener('abort', close);
    }
  }

  // Most servers start with `initialize`, and some of those exit on the probe of the protocol's newer revisions.
  return connect('legacy', false).catch(async (error: DeskshopError) => {
    const status = getHttpStatus(error.cause);
    const isNewer = error.cause instanceof ProtocolError || status === 400;
    if (signal.aborted || !(isNewer || status === 404 || status === 405)) throw error;
    const fallback = isNewer ? connect('auto', false) : connect('legacy', true);
    return fallback.catch(() => Promise.reject(error));
  });
}

/** With `logQuote`, what the server sent goes there. It may be one user's, and every user can be shown the error. */
function explainError(
  { name, token }: SettingsOf<'mcp'>,
  transport: ExplainedTransport,
  error: unknown,
  logQuote?: (text: string) => void,
): DeskshopError {
  const ours = [error, Object(error).cause, Object(error).data?.cause].find(
    (each) => each instanceof DeskshopError,
  );
  // The SDK closes the transport when the server refuses to initialize, and that refusal is then the cause.
  const known = ours ?? (error instanceof ProtocolError ? undefined : transport.exitReason);
  if (known) return known;
  const status = getHttpStatus(error);
  if (status === 401 || status === 403) {
    const problem = token ? 'refuses the token' : 'wants a token. Signing in with OAuth is not supported';
    return new DeskshopError('request_failed', `${name} ${problem}.`);
  }
  if (status && status >= 300)
    return new DeskshopError(
      'request_failed',
      `${name} answered with status ${status}. Check its address and its log.`,
    );
  if (error instanceof SdkError && error.code === SdkErrorCode.RequestTimeout)
    return new DeskshopError('timeout', `${name} did not answer in time.`);
  if (error instanceof SdkError && error.code === SdkErrorCode.ConnectionClosed)
    return new DeskshopError('request_failed', `${name} closed the connection before it had answered.`);
  const quote = errorMessage(error).replace(/\s+/g, ' ').slice(0, MAX_QUOTE_LENGTH);
  const problem = `${name} did not answer as an MCP server should`;
  logQuote?.(`${problem}: ${quote}`);
  const details = logQuote ? '. An administrator can find the details in Diagnostics.' : `: ${quote}`;
  return new DeskshopError('invalid_reply', problem + details);
}
