import type { Dispatcher } from 'undici';
import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import { untilAborted } from '../until-aborted.ts';
import { type classifyAddress, isBlockedPort } from './address-rules.ts';
import { AddressRefusal, createGuardedAgent } from './agent.ts';

/** `onPrivate` is called before a connection to a private address, and throws to refuse it. */
type GuardedRequest = (
  url: string,
  options: Omit<Dispatcher.RequestOptions, 'origin' | 'path' | 'signal'> & { signal?: AbortSignal | null },
  onPrivate: (origin: string) => Promise<void>,
) => Promise<Dispatcher.ResponseData>;

/** Every request that the server sends on a user's behalf goes through such a function. It follows no redirect. */
export function createGuardedRequest(
  shutdown: AbortSignal,
  classify?: typeof classifyAddress,
): GuardedRequest {
  const publicAgent = createGuardedAgent(false, classify);
  const privateAgent = createGuardedAgent(true, classify);
  onAbort(shutdown, () => void Promise.all([publicAgent.destroy(), privateAgent.destroy()]));

  return async (url, requestOptions, onPrivate) => {
    const { origin, host, port, pathname, search, username, password } = new URL(url);
    if (username || password) {
      const message = `The address of ${host} has a name or password in it. Enter them as a credential instead.`;
      throw new DeskshopError('invalid_arguments', message);
    }
    if (isBlockedPort(port))
      throw new DeskshopError('forbidden_address', `The port of ${host} is not one for web servers.`);
    const options = { ...requestOptions, origin, path: pathname + search };
    try {
      const response = publicAgent.request(options).catch(async (error: unknown) => {
        if (!(error instanceof AddressRefusal) || error.kind !== 'private') throw error;
        await onPrivate(origin);
        return privateAgent.request(options);
      });
      // A request that waits for its connection ignores its signal until then.
      return await (options.signal ? untilAborted(response, options.signal) : response);
    } catch (error) {
      if (!(error instanceof AddressRefusal)) throw error;
      const message = `${host} has a link-local or reserved address, which the server never connects to.`;
      throw new DeskshopError('forbidden_address', message);
    }
  };
}
