import { COOKIES_KEY } from '../../protocol/data-keys.ts';
import type { Mirror } from './storage.ts';

const VERSION = 1;
/** Browsers ignore a longer cookie. */
const MAX_COOKIE_LENGTH = 4096;

interface Cookie {
  name: string;
  value: string;
  /** In milliseconds since 1970. */
  expires?: number;
}

/** Emulates `document.cookie`. The cookies are the widget's own data, and are never sent anywhere. */
export function createCookieJar({ texts, write }: Pick<Mirror, 'texts' | 'write'>): {
  get(): string;
  set(text: string): void;
} {
  const isCurrent = ({ expires }: Cookie): boolean => (expires ?? Infinity) > Date.now();
  const read = (): Cookie[] => (JSON.parse(texts.get(COOKIES_KEY) ?? '{}').cookies ?? []).filter(isCurrent);
  return {
    get: () =>
      read()
        .map(({ name, value }) => (name ? `${name}=${value}` : value))
        .join('; '),
    set(text) {
      const cookie = parseCookie(String(text));
      if (cookie.name.length + cookie.value.length > MAX_COOKIE_LENGTH) return;
      const byName = new Map([...read(), cookie].map((each) => [each.name, each]));
      const cookies = [...byName.values()].filter(isCurrent);
      write(COOKIES_KEY, cookies.length > 0 ? JSON.stringify({ v: VERSION, cookies }) : null);
    },
  };
}

function parseCookie(text: string): Cookie {
  const [pair = '', ...rest] = text.split(';');
  const attributes = rest.join(';');
  const separator = pair.indexOf('=');
  const maxAge = attributes.match(/(?:^|;)\s*max-age\s*=\s*(-?\d+)/i)?.[1];
  const date = attributes.match(/(?:^|;)\s*expires\s*=([^;]*)/i)?.[1] ?? '';
  const expires = maxAge ? Date.now() + Number(maxAge) * 1000 : Date.parse(date);
  return {
    name: pair.slice(0, Math.max(0, separator)).trim(),
    value: pair.slice(separator + 1).trim(),
    expires: Number.isFinite(expires) ? expires : undefined,
  };
}
