import satisfies from 'semver/functions/satisfies.js';
import { type CodeManifest, hasCode } from '../../bundle/bundle.ts';
import { DeskshopError } from '../../common/errors.ts';
import { isRecord, type Json } from '../../common/json.ts';
import { unwrapResult } from '../../protocol/call-result.ts';
import { CONNECTOR_SLUG_PREFIX } from '../../protocol/connector-definition.ts';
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
        const installed = host.runnable.peek().find(({ manifest }) => manifest.slug === slug)?.manifest;
        if (installed && hasCode(installed) && installed.connector)
          return callConnector(host, caller, installed, name, payload);
        if (!installed && slug.startsWith(CONNECTOR_SLUG_PREFIX))
          throw new DeskshopError('not_installed', `"${slug}" is not installed. Install it from the Shop.`);
        caller.require('calls');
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

async function callConnector(
  host: ServiceHost,
  caller: Caller,
  owner: CodeManifest,
  name: string,
  payload: Json,
): Promise<Json> {
  if (!caller.has(`connector:${owner.connector}`)) caller.require(`connector:${owner.connector}/${name}`);
  const params = payload ?? {};
  if (!isRecord(params))
    throw new DeskshopError(
      'invalid_arguments',
      "The parameters of a connector's function must be an object.",
    );
  const { default: createService } = await import('../connectors/service.ts');
  return unwrapResult(await host.getService(createService).run(owner, name, params, caller));
}
