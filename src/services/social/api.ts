import { DeskshopError } from '../../common/errors.ts';
import type { ServerConnection, ServiceHost } from '../types.ts';
import { createNoServerError } from './no-server-error.ts';

type HttpMethod = Parameters<ServerConnection['request']>[0];

/** The social routes, for one account. */
export interface SocialApi {
  /** `path` follows `/social`. */
  request<T = void>(method: HttpMethod, path: string, body?: unknown): Promise<T>;
}

const SESSION_ENDED = 'Your session on the server has ended. Sign in again under Settings.';

/** Returns the id of the user that this browser can act as. It reads signals, so an effect follows it. */
export function getUserId({ server }: ServiceHost): string | undefined {
  const client = server?.client.value;
  return client?.status.value.state === 'expired' ? undefined : client?.user.value?.id;
}

export function isUnreachable(error: unknown): boolean {
  return error instanceof DeskshopError && error.code === 'server_unreachable';
}

export function withQuery(path: string, query: Record<string, string | number | undefined>): string {
  const entries = Object.entries(query).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, String(value)]],
  );
  return entries.length > 0 ? `${path}?${new URLSearchParams(entries)}` : path;
}

/** Rejects with `not_available`, and a message for the user, unless the browser is signed in to a server. */
export async function openApi(host: ServiceHost): Promise<SocialApi> {
  if (!host.server) throw createNoServerError();
  await host.server.loading;
  const client = host.server.client.peek();
  if (!client?.user.peek())
    throw new DeskshopError('not_available', 'You are not signed in. Sign in to your server under Settings.');
  const userId = getUserId(host);
  if (!userId) throw new DeskshopError('not_available', SESSION_ENDED);

  /** What was asked for one account must not be sent as another, or shown to it. */
  function requireSameUser(): void {
    if (getUserId(host) !== userId)
      throw new DeskshopError('not_available', 'The account that is signed in has changed. Try again.');
  }

  return {
    async request<T>(method: HttpMethod, path: string, body?: unknown): Promise<T> {
      requireSameUser();
      const result = await client.request<T>(method, `/social${path}`, body).catch((cause) => {
        if (Object(cause).code !== 'unauthorized') throw cause;
        throw new DeskshopError('not_available', SESSION_ENDED, { cause });
      });
      requireSameUser();
      return result;
    },
  };
}
