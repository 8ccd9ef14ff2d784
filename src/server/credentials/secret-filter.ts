import { DeskshopError } from '../../common/errors.ts';
import { decodeBasic, PLACEHOLDERS } from '../../forms/credential.ts';
import type { SecretFilter } from '../outbound/client.ts';
import { isShort, redactSecret, toBytes } from './redact.ts';

/** `secrets` has each secret by its placeholder. A secret that a reply repeats becomes its placeholder again. */
export function createSecretFilter(secrets: ReadonlyMap<string, string>): SecretFilter {
  /** The Basic values that were sent, each with the one that the widget wrote. */
  const basicValues = new Map<string, string>();

  function fillIn(text: string, encode: (secret: string) => string): string {
    return text.replace(PLACEHOLDERS, (placeholder, index: number) => {
      const secret = secrets.get(placeholder);
      if (secret === undefined) return placeholder;
      assertSetApart(text.slice(0, index), secret, text.slice(index + placeholder.length));
      return encode(secret);
    });
  }

  function fillHeader(value: string): string {
    const basic = decodeBasic(value);
    if (basic === undefined) return fillIn(value, toBytes);
    const filled = fillIn(basic, toBytes);
    if (filled === basic) return value;
    // Base64 has no colon, so a secret without one was encoded by whoever issued it.
    const encoded = filled.includes(':') ? btoa(filled) : filled;
    basicValues.set(encoded, value.replace(/^\S+ +/, ''));
    return `Basic ${encoded}`;
  }

  return {
    fill(request) {
      const { origin, pathname, search } = new URL(request.url);
      const headers = Object.entries(request.headers)
        // With a range, a widget could read a repeated secret in pieces that are not recognised.
        .filter(([name]) => !/^((if|request)-)?range$/.test(name))
        .map(([name, value]) => [name, fillHeader(value)]);
      // A colon is valid in a path, and some services expect it there as it is.
      const path = fillIn(pathname, (secret) => encodeURIComponent(secret).replaceAll('%3A', ':'));
      const url = origin + path + fillIn(search, encodeURIComponent);
      return { ...request, url, headers: Object.fromEntries(headers) };
    },
    redact(text) {
      let result = text;
      for (const [sent, written] of basicValues) result = result.replaceAll(sent, () => written);
      for (const [placeholder, secret] of secrets) result = redactSecret(result, secret, placeholder);
      return result;
    },
  };
}

/**
 * A service would decode `%4` together with the secret's first character, and repeat something that is no longer
 * recognised. So only letters may come between the last separator and a secret, as in `/bot<token>`.
 */
function assertSetApart(before: string, secret: string, after: string): void {
  const prefix = before.slice(
    Math.max(...[...'/?&= :,"'].map((separator) => before.lastIndexOf(separator))) + 1,
  );
  const isSetApart = isShort(secret)
    ? prefix === '' && /^([/?& :,"]|$)/.test(after)
    : /^[a-z_.-]*$/i.test(prefix);
  if (isSetApart) return;
  throw new DeskshopError(
    'credential_unavailable',
    'A credential must stand by itself in the request, as in "?key=…" or "Bearer …".',
  );
}
