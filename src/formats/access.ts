import { isOrigin, type NamedPermission } from '../bundle/permissions.ts';
import { DeskshopError, type Notice } from '../common/errors.ts';
import { isNamedPermission } from '../services/permissions.ts';

/** The origin of an address, or of a bare host name over https. */
export function originOf(address: string): string | undefined {
  try {
    const { origin } = new URL(address.includes('://') ? address : `https://${address}`);
    return isOrigin(origin) ? origin : undefined;
  } catch {
    return undefined;
  }
}

export function readOrigins(addresses: string[], fileName: string): string[] {
  const origins = addresses.map((address) => {
    const origin = originOf(address);
    if (origin) return origin;
    throw new DeskshopError(
      'invalid_manifest',
      `${fileName}: "network" lists ${JSON.stringify(address)}. List each origin in full, such as "https://api.example.com", with no wildcard.`,
    );
  });
  return [...new Set(origins)];
}

export function readRoutes(routes: string[], fileName: string): string[] {
  const tidy = routes.map((route) => {
    const path = `/${route}`.replace(/^\/+(wp-json\/)?/, '/').replace(/\/+$/, '');
    if (/^(\/[\w-][\w.-]*){2,}$/.test(path)) return path;
    throw new DeskshopError(
      'invalid_manifest',
      `${fileName}: "routes" lists ${JSON.stringify(route)}. List REST routes such as "/wp/v2/posts", with no query or wildcard.`,
    );
  });
  return [...new Set(tidy)];
}

export function readPermissions(names: string[], fileName: string, warnings: Notice[]): NamedPermission[] {
  const asked = [...new Set(names.map((name) => name.toLowerCase()))];
  const unknown = asked.filter((name) => !isNamedPermission(name));
  if (unknown.length > 0) {
    const message = `${fileName} asks for ${unknown.join(', ')}, which a bundle cannot ask of this desktop. It runs without.`;
    warnings.push({ code: 'unknown_permission', message });
  }
  return asked.filter(isNamedPermission);
}
