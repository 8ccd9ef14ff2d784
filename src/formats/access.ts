import { isOrigin, type NamedPermission } from '../bundle/permissions.ts';
import { DeskshopError, type Notice, tryOrUndefined } from '../common/errors.ts';
import { isNamedPermission } from '../services/permissions.ts';

/** Returns the origin of a URL. A bare host name is taken as https. */
export function parseOrigin(url: string): string | undefined {
  const origin = tryOrUndefined(() => new URL(url.includes('://') ? url : `https://${url}`).origin);
  return origin && isOrigin(origin) ? origin : undefined;
}

export function readOrigins(urls: string[], fileName: string): string[] {
  const origins = urls.map((url) => {
    const origin = parseOrigin(url);
    if (origin) return origin;
    throw new DeskshopError(
      'invalid_manifest',
      `${fileName}: "network" lists ${JSON.stringify(url)}. List each origin in full, such as "https://api.example.com", with no wildcard.`,
    );
  });
  return [...new Set(origins)];
}

export function readRoutes(routes: string[], fileName: string): string[] {
  const normalized = routes.map((route) => {
    const path = `/${route}`.replace(/^\/+(wp-json\/)?/, '/').replace(/(?<!\/)\/+$/, '');
    if (/^(\/[\w-][\w.-]*){2,}$/.test(path)) return path;
    throw new DeskshopError(
      'invalid_manifest',
      `${fileName}: "routes" lists ${JSON.stringify(route)}. List REST routes such as "/wp/v2/posts", with no query or wildcard.`,
    );
  });
  return [...new Set(normalized)];
}

export function readPermissions(names: string[], fileName: string, warnings: Notice[]): NamedPermission[] {
  const requested = [...new Set(names.map((name) => name.toLowerCase()))];
  const unknown = requested.filter((name) => !isNamedPermission(name));
  if (unknown.length > 0) {
    const message = `${fileName} asks for ${unknown.join(', ')}, which a bundle cannot ask of this desktop. The bundle runs without that.`;
    warnings.push({ code: 'unknown_permission', message });
  }
  return requested.filter(isNamedPermission);
}

export function readConnectors(connectors: string[], fileName: string): string[] {
  const invalid = connectors.find((target) => !/^[a-z\d][\w.-]{0,49}(\/.{1,200})?$/i.test(target));
  if (invalid === undefined) return [...new Set(connectors)];
  throw new DeskshopError(
    'invalid_manifest',
    `${fileName}: "connectors" lists ${JSON.stringify(invalid)}. List a connector's name, such as "notes", or one of its functions, such as "notes/search".`,
  );
}
