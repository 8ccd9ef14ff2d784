import { DeskshopError } from '../../common/errors.ts';

const MAX_MESSAGE_LENGTH = 300;
const MAX_CAUSES = 3;
/** All from the first quotation mark on, because a value may hold some itself. An apostrophe opens nothing. */
const QUOTED = /(?:["`]|(?<!\w)').*/;
const URL_PATTERN = /\b[a-z][a-z\d+.-]{0,20}:\/\/\S+/gi;
/** Every token, code, hash and key that the server makes is this long. */
const LONG_WORD = /[\w+=-]{32,}/g;
/** PostgreSQL's errors about a statement, and openid-client's, quote the names of columns or claims and no value. */
const QUOTES_ONLY_NAMES = /^(42[\dA-Z]{3}|OAUTH_\w+)$/;

export interface ErrorDescription {
  type: string;
  code?: string;
  message?: string;
  table?: string;
  constraint?: string;
  stack?: string[];
  cause?: ErrorDescription;
}

/**
 * Returns what the log may show of an error. Libraries attach requests, rows and parameters to theirs, so only
 * known fields are taken. Our own messages are written for one user and may repeat what a service said, so they
 * are left out.
 */
export function describeError(error: unknown, secrets: string[] = [], depth = 0): ErrorDescription {
  if (!(error instanceof Error)) return { type: typeof error };
  const { code, errcode, table, constraint } = Object(error);
  const description = {
    type: error.name,
    code: toName(errcode ?? code),
    table: toName(table),
    constraint: toName(constraint),
    stack: depth === 0 ? listFrames(error) : undefined,
  };
  if (error instanceof DeskshopError) return description;
  const cause = error instanceof AggregateError ? error.errors[0] : error.cause;
  return {
    ...description,
    message: removeValues(error.message, secrets, QUOTES_ONLY_NAMES.test(description.code ?? '')),
    cause:
      cause instanceof Error && depth < MAX_CAUSES ? describeError(cause, secrets, depth + 1) : undefined,
  };
}

/** Returns a value only if it has the form of a code or an identifier. */
export function toName(value: unknown): string | undefined {
  return ['string', 'number'].includes(typeof value) ? String(value).match(/^\w{1,63}$/)?.[0] : undefined;
}

/** Parsers and databases quote the value that they refuse, or show it on the lines that follow. */
function removeValues(message: string, secrets: string[], keepsQuotes: boolean): string {
  const hidden = secrets.reduce((text, secret) => text.replaceAll(secret, '…'), message);
  const [line = ''] = hidden.slice(0, MAX_MESSAGE_LENGTH).split(/[\r\n\u2028\u2029]/);
  return (keepsQuotes ? line : line.replace(QUOTED, '…'))
    .replace(URL_PATTERN, '<url>')
    .replace(LONG_WORD, '…');
}

/** A stack starts with the message, whose lines may look like frames. */
function listFrames({ stack = '', message }: Error): string[] {
  const start = stack.indexOf(message);
  const frames = stack.slice(start < 0 ? 0 : start + message.length);
  return frames.match(/(?<=^ {4}at ).*:\d+:\d+\)?$/gm) ?? [];
}
