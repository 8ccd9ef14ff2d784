import { type Client, ProtocolError } from '@modelcontextprotocol/client';
import { onAbort } from '../../../common/abort.ts';
import type { CallContext, ConnectorHost, SettingsOf } from '../connector.ts';
import { getHttpStatus, type OpenClient, openClient } from './open-client.ts';

const IDLE_MS = 600_000;
const PING_TIMEOUT_MS = 5000;
/** Past this many, the sessions that have been unused longest are closed early. */
const MAX_SESSIONS = 20;

interface Session {
  opening: Promise<OpenClient>;
  callCount: number;
  idleTimer?: ReturnType<typeof setTimeout>;
}

/** Runs `work` in the user's own session. It rejects with the server's `ProtocolError`, or a `DeskshopError`. */
type WithSession = <T>(call: CallContext, work: (client: Client) => Promise<T>) => Promise<T>;

/** MCP knows no users, so each one gets a session, or a process, of their own. */
export function createSessions(settings: SettingsOf<'mcp'>, host: ConnectorHost): WithSession {
  /** In the order of their last use. */
  const sessions = new Map<string, Session>();

  function close(userId: string, session: Session): void {
    // Closing makes the client report that it has closed, which leads back here.
    if (sessions.get(userId) !== session) return;
    sessions.delete(userId);
    clearTimeout(session.idleTimer);
    session.opening.then((open) => open.close()).catch(() => {});
  }

  function start({ user, signal }: CallContext): Session {
    const unused = [...sessions].filter(([, { callCount }]) => callCount === 0);
    for (const entry of unused.slice(0, Math.max(0, sessions.size + 1 - MAX_SESSIONS))) close(...entry);
    const session: Session = { opening: openClient(settings, host, user, signal), callCount: 0 };
    const forget = (): void => close(user.id, session);
    session.opening.then(({ client }) => Object.assign(client, { onclose: forget }), forget);
    return session;
  }

  const withSession: WithSession = async (call, work) => {
    const { id } = call.user;
    const reused = sessions.get(id);
    const session = reused ?? start(call);
    sessions.delete(id);
    sessions.set(id, session);
    clearTimeout(session.idleTimer);
    session.callCount++;
    try {
      const { client, explain } = await session.opening;
      return await work(client).catch((error: unknown) => {
        if (error instanceof ProtocolError) throw error;
        // A server that has restarted refuses the old session before it runs anything.
        if (reused && [400, 404].includes(getHttpStatus(error) ?? 0)) {
          close(id, session);
          return withSession(call, work);
        }
        // One slow tool must not end the user's other calls, but a program that has hung is replaced.
        client
          .ping({ timeout: PING_TIMEOUT_MS })
          .catch((reason: unknown) => reason instanceof ProtocolError || close(id, session));
        throw explain(error);
      });
    } finally {
      if (--session.callCount === 0 && sessions.get(id) === session)
        session.idleTimer = setTimeout(() => close(id, session), IDLE_MS).unref();
    }
  };

  onAbort(host.signal, () => {
    for (const entry of [...sessions]) close(...entry);
  });
  return withSession;
}
