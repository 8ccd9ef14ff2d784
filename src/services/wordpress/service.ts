import * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import { minuteLimit } from '../helpers/minute-limit.ts';
import { method, type Service, type ServiceHost } from '../types.ts';

const MOST_IN_A_MINUTE = 60;

const ROUTE = /^(\/[\w-][\w.-]*)+$/;

/**
 * WordPress takes another route from `rest_route`, another verb from `_method`, and other routes' data for
 * `_embed`. PHP also turns the dots and spaces of a name into underscores.
 */
const PARAMETER = /^(_fields|(?!rest_route)[a-z][\w-]*)(\[[\w-]*\])*$/i;

export default function createWordPress(host: ServiceHost): Service {
  const count = minuteLimit(
    MOST_IN_A_MINUTE,
    `A bundle may read the site ${MOST_IN_A_MINUTE} times a minute.`,
  );

  return {
    methods: {
      get: method({
        args: z.object({
          route: z.string('must be text').check(z.regex(ROUTE, 'must be a path such as /wp/v2/posts')),
          query: z.optional(z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]))),
        }),
        run(caller, { route, query = {} }) {
          if (!host.hostData.readRoute) {
            throw new DeskshopError('not_available', 'This desktop is not part of a WordPress site.');
          }
          // A collection covers its items: /wp/v2/posts allows /wp/v2/posts/12.
          const { routes } = caller.manifest;
          const declared = [route, route.replace(/\/\d+$/, '')].find((each) => routes.includes(each));
          if (!declared) {
            throw new DeskshopError(
              'permission_denied',
              `${route} is not among the "routes" of its manifest.`,
            );
          }
          caller.require(`route:${declared}`);
          const barred = Object.keys(query).find((name) => !PARAMETER.test(name));
          if (barred !== undefined) {
            throw new DeskshopError('invalid_arguments', `The query parameter "${barred}" is not allowed.`);
          }
          count(caller.slug);
          const texts = Object.entries(query).map(([name, value]) => [name, String(value)]);
          return host.hostData.readRoute(route, Object.fromEntries(texts));
        },
      }),
    },
  };
}
