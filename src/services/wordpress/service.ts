import { DeskshopError } from '../../common/errors.ts';
import { createKeyedRateLimiter } from '../../common/rate-limit.ts';
import type { Service, ServiceHost } from '../types.ts';
import { methods } from './contract.ts';

const MAX_PER_MINUTE = 60;

/**
 * WordPress takes another route from `rest_route`, another verb from `_method`, and other routes' data for
 * `_embed`. PHP also turns the dots and spaces of a name into underscores.
 */
const ALLOWED_PARAMETER = /^(_fields|(?!rest_route)[a-z][\w-]*)(\[[\w-]*\])*$/i;

export default function createWordPressService(host: ServiceHost): Service<typeof methods> {
  const allow = createKeyedRateLimiter({ burst: MAX_PER_MINUTE, refill: MAX_PER_MINUTE, intervalMs: 60_000 });

  return {
    methods,
    handlers: {
      get(caller, { route, query = {} }) {
        if (!host.hostData.readRoute) {
          throw new DeskshopError('not_available', 'This desktop is not part of a WordPress site.');
        }
        // A collection covers its items: /wp/v2/posts allows /wp/v2/posts/12.
        const { routes } = caller.manifest;
        const declared = [route, route.replace(/\/\d+$/, '')].find((each) => routes.includes(each));
        if (!declared) {
          throw new DeskshopError('permission_denied', `${route} is not among the "routes" of its manifest.`);
        }
        caller.require(`route:${declared}`);
        const forbidden = Object.keys(query).find((name) => !ALLOWED_PARAMETER.test(name));
        if (forbidden !== undefined) {
          throw new DeskshopError('invalid_arguments', `The query parameter "${forbidden}" is not allowed.`);
        }
        if (!allow(caller.slug)) {
          throw new DeskshopError(
            'rate_limited',
            `A bundle may read the site ${MAX_PER_MINUTE} times per minute.`,
          );
        }
        const texts = Object.entries(query).map(([name, value]) => [name, String(value)]);
        return host.hostData.readRoute(route, Object.fromEntries(texts));
      },
    },
  };
}
