import { tryOrUndefined } from '../common/errors.ts';

/**
 * The value of a `credential` field is a placeholder: this prefix and the credential's id. It has only characters
 * that no URL or header encodes, so the server finds it wherever a widget has put it.
 */
const PREFIX = 'deskshop-credential-';

export const PLACEHOLDERS = /deskshop-credential-[0-9a-f]{32}/g;

export function toPlaceholder(credentialId: string): string {
  return PREFIX + credentialId;
}

export function toCredentialId(placeholder: string): string {
  return placeholder.slice(PREFIX.length);
}

export function isPlaceholder(value: unknown): value is string {
  return typeof value === 'string' && value.match(PLACEHOLDERS)?.[0] === value;
}

/** Returns the placeholders in a request, including those that a widget encoded for Basic authentication. */
export function findPlaceholders(url: string, headerValues: string[]): string[] {
  const texts = [url, ...headerValues.map((value) => decodeBasic(value) ?? value)];
  return [...new Set(texts.flatMap((text) => text.match(PLACEHOLDERS) ?? []))];
}

/** Returns what follows `Basic` in a header, decoded. A placeholder may also stand there without any encoding. */
export function decodeBasic(headerValue: string): string | undefined {
  const encoded = headerValue.match(/^Basic +(\S+)$/i)?.[1];
  if (encoded === undefined || encoded.includes(PREFIX)) return encoded;
  return tryOrUndefined(() => atob(encoded));
}
