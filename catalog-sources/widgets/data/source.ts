import type { PortableMount } from 'deskshop';
import { assertOk, fetchSource } from './fetch-source.ts';

export interface Reply {
  json: unknown;
  fetchedAt: number;
  staleReason?: string;
}

type Settings = Record<string, unknown>;

const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/;
/** Matches a string too, so that these words are replaced only outside one. */
const STRING_OR_NON_FINITE = /"[^"\\]*(?:\\.[^"\\]*)*"?|-?Infinity|NaN/g;

/** The credential is a placeholder, which the server replaces. */
export function createRequest(settings: Settings): { url: string; headers: Record<string, string> } {
  const { credential, sendAs } = settings;
  const url = new URL(String(settings.url));
  const headers: Record<string, string> = { Accept: 'application/json, */*;q=0.5' };
  if (typeof credential !== 'string' || !credential) return { url: url.href, headers };

  const name = String(settings.sendName ?? '').replace(/^[\s?&]+|[\s:=]+$/g, '');
  if (sendAs === 'query') {
    if (!name) throw new Error('Enter the name of the credential’s query parameter in the settings.');
    // `searchParams` would encode the rest of the query anew, which some APIs do not accept.
    const start = `${encodeURIComponent(name)}=`;
    const others = url.search.slice(1).split('&');
    url.search = [...others.filter((part) => part && !part.startsWith(start)), start + credential].join('&');
  } else if (sendAs === 'header') {
    if (!HEADER_NAME.test(name))
      throw new Error('Enter the name of the credential’s header in the settings, such as X-Api-Key.');
    headers[name] = credential;
  } else headers.Authorization = `${sendAs === 'basic' ? 'Basic' : 'Bearer'} ${credential}`;
  return { url: url.href, headers };
}

export async function fetchReply(
  ctx: Parameters<PortableMount>[1],
  settings: Settings,
  signal: AbortSignal,
): Promise<Reply> {
  const { url, headers } = createRequest(settings);
  const { host } = new URL(url);
  // The user's interval says how fresh the value must be, whatever the API's `max-age` is.
  const { response, ...age } = await fetchSource(ctx, url, { headers, signal, cache: 'no-cache' });
  if (response.status === 401) {
    const fix = settings.credential ? 'Check the credential, and how it is sent.' : 'It needs a credential.';
    throw new Error(`${host} refused access (401). ${fix}`);
  }
  assertOk(response, url);
  const bytes = new Uint8Array(await response.arrayBuffer());
  return { json: parseReply(decode(bytes, response.headers.get('Content-Type')), host), ...age };
}

/** Valid UTF-8 is read as UTF-8, because servers often name a default charset that they do not use. */
export function decode(bytes: Uint8Array, contentType: string | null): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  if (isLittleEndian || isBigEndian)
    return new TextDecoder(isBigEndian ? 'utf-16be' : 'utf-16le').decode(bytes);
  const declared = contentType?.match(/charset\s*=\s*["']?([\w-]+)/i)?.[1];
  for (const encoding of ['utf-8', declared]) {
    try {
      return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    } catch {
      // The encoding is unknown, or the bytes are not in it.
    }
  }
  // Some valid UTF-8 beyond ASCII means UTF-8 with a stray byte, which a code page would garble throughout.
  const lossy = new TextDecoder().decode(bytes);
  return /[^\p{ASCII}\ufffd]/u.test(lossy) ? lossy : new TextDecoder('windows-1252').decode(bytes);
}

/** Reads JSON whatever its media type. Also reads JSON Lines, and the `NaN` that Python writes, as `null`. */
export function parseReply(reply: string, host: string): unknown {
  // Some frameworks start a reply with `)]}'`, so that it cannot run as a script.
  const text = reply
    .trim()
    .replace(/^\)\]\}',?/, '')
    .trim();
  if (!text) throw new Error(`${host} sent an empty reply.`);
  if (text.startsWith('<')) {
    throw new Error(
      /<(!doctype html|html|head|body|form|script|meta)\b/i.test(text.slice(0, 2000))
        ? `${host} sent a web page instead of JSON. It may want a sign-in: check the address and the credential.`
        : `${host} sent XML or HTML instead of JSON. Check the address.`,
    );
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const finite = text.replace(STRING_OR_NON_FINITE, (match) => (match.startsWith('"') ? match : 'null'));
    try {
      return JSON.parse(finite);
    } catch {
      return parseLines(finite) ?? throwNotJson(text, host, error as Error);
    }
  }
}

function parseLines(text: string): unknown[] | undefined {
  try {
    return text.split('\n').flatMap((line) => (line.trim() ? [JSON.parse(line)] : []));
  } catch {
    return undefined;
  }
}

function throwNotJson(text: string, host: string, { message }: Error): never {
  if (/^[[{]/.test(text)) throw new Error(`${host} sent JSON that is damaged or cut short: ${message}`);
  throw new Error(`${host} did not send JSON. Its reply starts with “${text.slice(0, 40)}”.`);
}
