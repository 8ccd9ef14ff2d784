import type { IncomingMessage } from 'node:http';
import type * as z from 'zod';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { apiError } from './errors.ts';

const JSON_TYPE = /^application\/json\s*(;|$)/i;
const [QUOTE, BACKSLASH, COMMA, OPEN_BRACKET, CLOSE_BRACKET, OPEN_BRACE, CLOSE_BRACE] =
  Buffer.from('"\\,[]{}');
const UTF8 = new TextDecoder('utf-8', { fatal: true });
const MAX_DETAILS = 20;

export function assertDeclaredLength(request: IncomingMessage, maxBytes: number): void {
  if (Number(request.headers['content-length']) > maxBytes) throw tooLargeError(maxBytes);
}

/** Reads a body, and stops as soon as it passes `maxBytes`. */
export function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let length = 0;
    function onData(chunk: Buffer): void {
      length += chunk.length;
      if (length <= maxBytes) return void chunks.push(chunk);
      // The connection stays open, to carry the refusal.
      request.off('data', onData).off('close', onClose).pause();
      reject(tooLargeError(maxBytes));
    }
    function onClose(): void {
      reject(new DeskshopError('invalid_arguments', 'The body was cut short. Send it again.'));
    }
    if (request.destroyed) return onClose();
    request.on('data', onData).on('close', onClose);
    request.on('end', () => {
      request.off('close', onClose);
      resolve(Buffer.concat(chunks));
    });
  });
}

function tooLargeError(maxBytes: number): DeskshopError {
  return apiError(
    'too_large',
    'request body too large',
    `The body is over this route's limit of ${maxBytes} bytes. Send less.`,
  );
}

export function assertJsonType({ headers }: IncomingMessage): void {
  const isEmpty = !headers['transfer-encoding'] && !Number(headers['content-length']);
  if (isEmpty || JSON_TYPE.test(headers['content-type'] ?? '')) return;
  throw apiError(
    'unsupported_media_type',
    'invalid JSON',
    'The body must be JSON. Send the header "Content-Type: application/json".',
    { status: 400 },
  );
}

/** Parses a body, having first checked that it is not too deep or too wide to handle. */
export function parseJson(bytes: Uint8Array, maxDepth: number, maxItems = Infinity): unknown {
  let depth = 0;
  let items = 0;
  let inString = false;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index];
    if (byte === QUOTE) inString = !inString;
    else if (inString) index += byte === BACKSLASH ? 1 : 0;
    else if (byte === CLOSE_BRACKET || byte === CLOSE_BRACE) depth--;
    else if ((byte === OPEN_BRACKET || byte === OPEN_BRACE) && ++depth > maxDepth) {
      throw new DeskshopError('invalid_arguments', `The JSON nests more than ${maxDepth} deep. Flatten it.`);
    } else if (byte === COMMA && ++items >= maxItems) {
      throw new DeskshopError('too_large', `The JSON has more than ${maxItems} items. Send fewer at a time.`);
    }
  }
  try {
    return JSON.parse(UTF8.decode(bytes));
  } catch (error) {
    throw apiError(
      'invalid_arguments',
      'invalid JSON',
      `The body is not valid JSON: ${errorMessage(error)}.`,
    );
  }
}

/** Returns the value as `schema` reads it, or throws an error that names the first few wrong fields. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, part: 'body' | 'query'): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const { issues } = result.error;
  // Daemion gives a fixed text for each wrong query parameter, which the schema has as its message.
  const message = issues[0]?.message ?? '';
  const shortText = part === 'query' && /^[a-z]/.test(message) ? message : undefined;
  throw validationError(
    part === 'body' ? 'A value is not valid.' : 'The query is not valid.',
    issues,
    shortText,
  );
}

export function validationError(
  summary: string,
  issues: Pick<z.core.$ZodIssue, 'path' | 'message'>[],
  shortText = 'validation failed',
): DeskshopError {
  const details = issues.slice(0, MAX_DETAILS).map(({ path, message }) => ({ path, message }));
  const problems = details
    .slice(0, 3)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message).slice(0, 200));
  return apiError('invalid_arguments', shortText, `${summary} ${problems.join('. ')}.`, {
    fields: { details },
  });
}
