/**
 * Reads a URL, and says how old the reply is. A widget's folder is self-contained, so each widget that needs this
 * file has an identical copy.
 */
import type { PortableMount } from 'deskshop';

export interface Source {
  /** Its status may be any. */
  response: Response;
  /** When the source last sent or confirmed this reply, in milliseconds since 1970. */
  fetchedAt: number;
  /** Why the source could not be read just now, if this is an earlier reply. */
  staleReason?: string;
}

/** Rejects with a message that can be shown to the user. On a host with no `ctx.fetch`, it uses the browser's. */
export async function fetchSource(
  ctx: Parameters<PortableMount>[1],
  url: string,
  init?: RequestInit,
): Promise<Source> {
  const response = await (ctx.fetch ? ctx.fetch(url, init) : fetchInBrowser(url, init));
  return {
    response,
    fetchedAt: Number(response.headers.get('Deskshop-Fetched-At')) || Date.now(),
    staleReason: response.headers.get('Deskshop-Stale') ?? undefined,
  };
}

function fetchInBrowser(url: string, init?: RequestInit): Promise<Response> {
  return fetch(url, init).catch((error: unknown) => {
    if (!(error instanceof TypeError)) throw error;
    throw new Error(`${new URL(url).host} cannot be reached, or does not let a browser read it (CORS).`);
  });
}

/** Throws unless the reply's status means success. */
export function assertOk({ ok, status }: Response, url: string): void {
  if (ok) return;
  const { host } = new URL(url);
  if (status === 401 || status === 403) throw new Error(`${host} refused access (${status}).`);
  if (status === 404 || status === 410) throw new Error(`${host} has nothing at this address (${status}).`);
  if (status === 429) throw new Error(`${host} asks for fewer requests (429).`);
  throw new Error(`${host} answered with an error (${status}).`);
}

/** Returns the label of data that could not be refreshed, such as "As of 14:05". */
export function formatAsOf(time: number): string {
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  const day = isToday ? {} : ({ day: 'numeric', month: 'short' } as const);
  return `As of ${date.toLocaleString(undefined, { ...day, hour: 'numeric', minute: '2-digit' })}`;
}
