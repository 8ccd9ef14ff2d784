import { isOrigin } from '../../bundle/permissions.ts';
import { isHttpUrl } from '../../forms/validate.ts';
import type { Credential } from '../../protocol/fetch.ts';

/** What a bundle's settings form knows about its access to the network. A command's form has none. */
export interface NetworkAccess {
  bundleLabel: string;
  /** The origins in the manifest. */
  declaredOrigins: string[];
  grantedOrigins: string[];
  /** The addresses that were in the form before the user typed. The bundle may have put them there. */
  prefilled: string[];
  canStoreCredentials: boolean;
  /** The credentials that the server has for this bundle, once it has answered. */
  credentials?: Credential[];
}

/** What a field knows of the form around it. */
export interface FieldScope {
  access?: NetworkAccess;
  /** The addresses in the fields beside it. */
  addresses: string[];
}

export function toOrigins(addresses: string[]): string[] {
  const valid = addresses.filter(isHttpUrl);
  return [...new Set(valid.map((address) => new URL(address).origin))].filter(isOrigin);
}

export function listTypedOrigins({ prefilled }: NetworkAccess, addresses: string[]): string[] {
  return toOrigins(addresses.filter((address) => !prefilled.includes(address)));
}

/** Returns the origins that saving these addresses grants. */
export function listNewOrigins(access: NetworkAccess, addresses: string[]): string[] {
  return listTypedOrigins(access, addresses).filter((origin) => !access.grantedOrigins.includes(origin));
}

/**
 * Returns the origins that a credential could be sent to, each with whether it is chosen. At first those are the
 * origins of the `addresses` beside it that the user typed or granted, or with no address those of the manifest.
 */
export function listOriginChoices(
  access: NetworkAccess,
  addresses: string[],
  userChoices: Record<string, boolean> = {},
): [origin: string, isChosen: boolean][] {
  const nearby = toOrigins(addresses);
  const declared = toOrigins(access.declaredOrigins);
  const trusted = [...access.grantedOrigins, ...listNewOrigins(access, addresses)];
  const suggested = (nearby.length > 0 ? nearby : declared).filter((origin) => trusted.includes(origin));
  return [...new Set([...nearby, ...declared])].map((origin) => [
    origin,
    userChoices[origin] ?? suggested.includes(origin),
  ]);
}
