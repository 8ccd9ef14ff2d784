import { createHash, createHmac, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { MIB } from '../../../bundle/limits.ts';
import { DeskshopError } from '../../../common/errors.ts';
import { isRecord, type Json, tryParseJson } from '../../../common/json.ts';
import type { User } from '../../../protocol/accounts.ts';
import type { ConnectorHost, SettingsOf } from '../connector.ts';

const PROTOCOL_VERSION = 20221218;
const MAX_REPLY_BYTES = 4 * MIB;
const RETRY_DELAYS_MS = [250, 1000];

/** Python's framework needs some token. This one opens nothing. */
const NO_JWT = 'deskshop-provides-no-limacharlie-api';

export type Message = Partial<
  Record<'heartbeat' | 'schema_request' | 'conf_validation' | 'request' | 'event' | 'error_report', Json>
>;

export interface Reply {
  /** The extension's own refusal or failure. */
  error?: string;
  /** This goes by the status, because Python's framework calls every reply retriable. */
  isRetriable: boolean;
  data: Json;
  continuations: unknown;
}

export interface SendOptions {
  signal: AbortSignal;
  /** The idempotency key, which every attempt shares. */
  key?: string;
  /** False if the caller tries again by itself. */
  retries?: boolean;
}

/** Throws a `DeskshopError` if there is no usable reply. */
export type SendMessage = (message: Message, options: SendOptions) => Promise<Reply>;

export function createWebhook({ url, secret }: SettingsOf<'limacharlie'>, host: ConnectorHost): SendMessage {
  return async (message, { signal, key = randomUUID(), retries = true }) => {
    const json = JSON.stringify({ version: PROTOCOL_VERSION, idempotency_key: key, ...message });
    const headers = {
      'content-type': 'application/json',
      'content-encoding': 'gzip',
      'lc-ext-sig': createHmac('sha256', secret).update(json).digest('hex'),
    };
    const request = { url, method: 'POST', headers, body: await promisify(gzip)(json) };
    for (let attempt = 0; ; attempt++) {
      // A redirect would take the user's configuration to an address that no administrator has entered.
      const { status, body } = await host.send(request, {
        signal,
        redirect: 'manual',
        maxBytes: MAX_REPLY_BYTES,
      });
      const delay = retries && isRetriable(status) ? RETRY_DELAYS_MS[attempt] : undefined;
      if (delay === undefined) return readReply(status, body.toString(), 'heartbeat' in message);
      await sleep(delay, undefined, { signal });
    }
  };
}

function isRetriable(status: number): boolean {
  return status >= 500 || status === 429;
}

/** No error quotes the body, which may hold a secret. */
function readReply(status: number, text: string, isHeartbeat: boolean): Reply {
  if (status === 401) {
    const message =
      'The extension refused the signature, so the shared secret is wrong. Enter the one that it uses.';
    throw new DeskshopError('request_failed', message);
  }
  const body = tryParseJson(text);
  const reply = { isRetriable: isRetriable(status), data: null, continuations: [] };
  if (isRecord(body) && typeof body.error === 'string' && body.error !== '')
    return { ...reply, error: body.error };
  if (status >= 300) {
    const advice =
      status < 400
        ? 'It redirects, so enter the URL that it leads to.'
        : status === 413
          ? 'The request is too large for it.'
          : status < 500 && status !== 400 && status !== 429
            ? 'Check its URL.'
            : 'It gave no reason.';
    throw new DeskshopError('request_failed', `The extension answered with status ${status}. ${advice}`);
  }
  // This is how both frameworks answer a request that has no signature. Go answers a heartbeat with `{}` too.
  if (text.trim() === '' || (isRecord(body) && Object.keys(body).length === 0 && !isHeartbeat)) {
    const message =
      'The extension sent an empty reply, as it does to an unsigned request. Check that no proxy removes the lc-ext-sig header.';
    throw new DeskshopError('invalid_reply', message);
  }
  if (!isRecord(body) || body.error)
    throw new DeskshopError('invalid_reply', 'The reply is not the JSON that a LimaCharlie extension sends.');
  return { ...reply, data: body.data ?? null, continuations: body.continuations };
}

/** Each user is an organization, whose id is a UUID derived from theirs. */
export function getOrganizationAccess(user: User): { oid: string; jwt: string; ident: string } {
  const hash = createHash('sha256').update(`limacharlie organization ${user.id}`).digest('hex');
  const oid = hash.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
  return { oid, jwt: NO_JWT, ident: user.name };
}
