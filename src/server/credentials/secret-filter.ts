import { decodeBasic, PLACEHOLDERS } from '../../forms/credential.ts';
import type { SecretFilter } from '../outbound/client.ts';
import { redactSecret, toBytes } from './redact.ts';

/** `secrets` has each secret by its placeholder. A secret that a reply repeats becomes its placeholder again. */
export function createSecretFilter(secrets: ReadonlyMap<string, string>): SecretFilter {
  /** The Basic values that were sent, each with the one that the widget wrote. */
  const basicValues = new Map<string, string>();

  function fillIn(text: string, encode: (secret: string) => string): string {
    return text.replace(PLACEHOLDERS, (placeholder) => encode(secrets.get(placeholder) ?? placeholder));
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
