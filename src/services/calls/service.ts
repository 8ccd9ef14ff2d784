import satisfies from 'semver/functions/satisfies.js';
import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { getCallPermission } from '../helpers/providers.ts';
import { requestBundle } from '../helpers/request-bundle.ts';
import type { Caller, Service, ServiceHost } from '../types.ts';
import { type CallsContract, methods } from './contract.ts';

const DEFAULT_TIMEOUT_MS = 10_000;

/** This limit stops two bundles from calling each other forever. */
const MAX_PENDING_CALLS = 64;

export default function createCallsService(host: ServiceHost): Service<typeof methods> {
  const pendingCounts = new WeakMap<Caller, number>();

  function requireProvider(slugOrId: string, name: string, range: string | undefined): CodeManifest {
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
      async call(caller, { slug, name, payload, range, timeout = DEFAULT_TIMEOUT_MS }) {
        const provider = requireProvider(slug, name, range);
        const permission = getCallPermission(provider.slug, name);
        if (permission && provider.slug !== caller.slug) caller.require(permission);
        const count = pendingCounts.get(caller) ?? 0;
        if (count >= MAX_PENDING_CALLS) {
          throw new DeskshopError(
            'rate_limited',
            `${MAX_PENDING_CALLS} calls are still waiting for answers.`,
          );
        }
        pendingCounts.set(caller, count + 1);
        try {
          return await requestBundle(host, provider, timeout, (frame) =>
            frame.channel<CallsContract>('calls').request(name, { payload, from: caller.slug }, timeout),
          );
        } finally {
          pendingCounts.set(caller, (pendingCounts.get(caller) ?? 1) - 1);
        }
      },
    },
  };
}
