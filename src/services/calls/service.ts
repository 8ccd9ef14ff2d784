import satisfies from 'semver/functions/satisfies.js';
import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { permissionForCall } from '../helpers/providers.ts';
import { requestBundle } from '../helpers/request-bundle.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import type { CallsContract } from './contract.ts';
import { methods } from './contract.ts';

const USUAL_TIME = 10_000;

/** Ends two bundles that call each other for ever. */
const MOST_WAITING = 64;

export default function createCallsService(host: ServiceHost): Service<typeof methods> {
  const waiting = new WeakMap<Caller, number>();

  function providerOf(slugOrId: string, name: string, range: string | undefined): CodeManifest {
    const manifests = host.runnable.peek().map((record) => record.manifest);
    const manifest =
      manifests.find(({ slug }) => slug === slugOrId) ?? manifests.find(({ id }) => id === slugOrId);
    if (!manifest) throw new DeskshopError('not_installed', `"${slugOrId}" is not installed.`);
    if (!hasCode(manifest) || !Object.hasOwn(manifest.exposes, name)) {
      throw new DeskshopError('not_found', `${manifest.name} exposes no "${name}".`);
    }
    const version = manifest.exposes[name] ?? '';
    if (range !== undefined && !satisfies(version, range, { loose: true })) {
      throw new DeskshopError(
        'not_available',
        `${manifest.name} exposes "${name}" at version ${version}, which is outside ${range}.`,
      );
    }
    return manifest;
  }

  return {
    methods,
    handlers: {
      async call(caller, { slug, name, payload, range, timeout = USUAL_TIME }) {
        const provider = providerOf(slug, name, range);
        const guard = permissionForCall(provider.slug, name);
        if (guard && provider.slug !== caller.slug) caller.require(guard);
        const count = waiting.get(caller) ?? 0;
        if (count >= MOST_WAITING) {
          throw new DeskshopError('rate_limited', `${MOST_WAITING} calls are still waiting for answers.`);
        }
        waiting.set(caller, count + 1);
        try {
          return await requestBundle(host, provider, timeout, (frame) =>
            frame.channel<CallsContract>('calls').request(name, { payload, from: caller.slug }, timeout),
          );
        } finally {
          waiting.set(caller, (waiting.get(caller) ?? 1) - 1);
        }
      },
    },
  };
}
