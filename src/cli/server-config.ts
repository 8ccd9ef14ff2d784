import { resolve } from 'node:path';
import envPaths from 'env-paths';
import { MIB } from '../bundle/limits.ts';
import { isOrigin } from '../bundle/permissions.ts';
import { DeskshopError, tryOrUndefined } from '../common/errors.ts';
import {
  type Config,
  DEFAULT_LIMITS,
  DEFAULT_QUOTA_BYTES,
  LOG_LEVELS,
  type LogLevel,
  MIN_SECRET_KEY_LENGTH,
  type OidcConfig,
} from '../server/config.ts';
import { isLoopback } from '../server/http/addresses.ts';
import { readModelConfig } from './model-config.ts';
import { assertNoFileAt } from './paths.ts';

/** Commander has filled these in from the flags, or else from their variables. An empty one counts as unset. */
export interface ServerFlags {
  data?: string;
  database?: string;
  host?: string;
  publicUrl?: string;
  allowOrigin?: string[];
  allowPrograms?: boolean;
  logLevel?: string;
}

export function readLocation({ data, database }: ServerFlags): Pick<Config, 'dataDir' | 'databaseUrl'> {
  if (database && !/^postgres(ql)?:\/\//.test(database)) {
    throw invalid(
      '--database must be a URL such as postgres://user@host/deskshop. Leave it out to use SQLite.',
    );
  }
  const dataDir = resolve(data || envPaths('deskshop', { suffix: '' }).data);
  assertNoFileAt(dataDir);
  return { dataDir, databaseUrl: database || undefined };
}

export function readHost({ host }: ServerFlags): string {
  return host?.replace(/^\[(.*)\]$/, '$1') || '127.0.0.1';
}

export function readConfig(flags: ServerFlags): Omit<Config, 'port'> {
  return {
    ...readLocation(flags),
    host: readHost(flags),
    publicUrl: flags.publicUrl ? parsePublicUrl(flags.publicUrl) : undefined,
    proxyCount: readNumber('DESKSHOP_PROXIES', 0, 0),
    quotaBytes: readNumber('DESKSHOP_QUOTA_MB', DEFAULT_QUOTA_BYTES / MIB) * MIB,
    limits: {
      ...DEFAULT_LIMITS,
      accountRequests: readNumber('DESKSHOP_RATE_LIMIT', DEFAULT_LIMITS.accountRequests),
      addressRequests: readNumber('DESKSHOP_ANONYMOUS_RATE_LIMIT', DEFAULT_LIMITS.addressRequests),
    },
    oidc: readOidc(),
    allowedOrigins: (flags.allowOrigin ?? [])
      .flatMap((text) => text.match(/[^\s,]+/g) ?? [])
      .map(parseOrigin),
    allowsPrograms: flags.allowPrograms || readSwitch('DESKSHOP_ALLOW_PROGRAMS'),
    python: process.env.DESKSHOP_PYTHON || undefined,
    secretKey: readSecret('DESKSHOP_SECRET_KEY'),
    metricsToken: readSecret('DESKSHOP_METRICS_TOKEN'),
    drainMs: readNumber('DESKSHOP_DRAIN_SECONDS', 0, 0) * 1000,
    model: readModelConfig(process.env),
  };
}

export function readLogLevel({ logLevel }: ServerFlags): LogLevel {
  const level = LOG_LEVELS.find((each) => each === (logLevel || 'info').toLowerCase());
  if (level) return level;
  throw invalid(`--log-level is "${logLevel}". Choose one of ${LOG_LEVELS.join(', ')}.`);
}

/** Commander would take any value of a switch's variable for "on", even `0`. */
export function readSwitch(name: string): boolean {
  const text = process.env[name] ?? '';
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  if (/^(0|false|no|off|)$/i.test(text)) return false;
  throw invalid(`${name} is "${text}". Set it to 1 or 0.`);
}

function readNumber(name: string, fallback: number, min = 1): number {
  const text = process.env[name];
  if (!text) return fallback;
  if (/^\d{1,9}$/.test(text) && Number(text) >= min) return Number(text);
  throw invalid(`${name} is "${text}". Set it to a whole number from ${min} up.`);
}

function parsePublicUrl(text: string): string {
  const url = tryOrUndefined(() => new URL(text));
  if (!url || !/^https?:$/.test(url.protocol) || url.username || url.search || url.hash) {
    throw invalid('--public-url must be the address that browsers open, such as https://desk.example.com/.');
  }
  return url.origin + url.pathname.replace(/\/?$/, '/');
}

function parseOrigin(text: string): string {
  const url = tryOrUndefined(() => new URL(text));
  if (url && /^https?:$/.test(url.protocol) && url.href === `${url.origin}/` && isOrigin(url.origin))
    return url.origin;
  throw invalid(
    `--allow-origin has "${text}". Give an origin with no path or wildcard, such as http://192.168.1.2:8080.`,
  );
}

function readSecret(name: string): string | undefined {
  const key = process.env[name]?.trim();
  if (!key || key.length >= MIN_SECRET_KEY_LENGTH) return key || undefined;
  throw invalid(`${name} is too short. Set it to at least ${MIN_SECRET_KEY_LENGTH} random characters.`);
}

function readOidc(): OidcConfig | undefined {
  const { DESKSHOP_OIDC_ISSUER: issuer, DESKSHOP_OIDC_CLIENT_ID: clientId } = process.env;
  if (!issuer && !clientId) return undefined;
  if (!issuer || !clientId) {
    throw invalid(
      'OpenID Connect needs both DESKSHOP_OIDC_ISSUER and DESKSHOP_OIDC_CLIENT_ID. Set the other.',
    );
  }
  const url = tryOrUndefined(() => new URL(issuer));
  const isLocal = url?.protocol === 'http:' && isLoopback(url.hostname.replace(/^\[|\]$/g, ''));
  if (!url || !(url.protocol === 'https:' || isLocal)) {
    throw invalid('DESKSHOP_OIDC_ISSUER must be an https URL. Plain http is allowed only on this machine.');
  }
  return {
    issuer,
    clientId,
    clientSecret: process.env.DESKSHOP_OIDC_CLIENT_SECRET || undefined,
    name: process.env.DESKSHOP_OIDC_NAME || url.hostname,
    allowSignUp: readSwitch('DESKSHOP_OIDC_SIGN_UP'),
  };
}

function invalid(message: string): DeskshopError {
  return new DeskshopError('invalid_arguments', message);
}
