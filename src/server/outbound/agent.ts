import { lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { Agent, buildConnector } from 'undici';
import { type classifyAddress, selectAddresses } from './address-rules.ts';

const CONNECT_TIMEOUT_MS = 8000;
/** Some sites send a security policy that is longer than Node's default of 16 KiB. */
const MAX_HEADER_BYTES = 128 * 1024;

/** The reason of a connection that was never opened. */
export class AddressRefusal extends Error {
  readonly kind: 'private' | 'forbidden';

  constructor(kind: AddressRefusal['kind']) {
    super(`The address is ${kind}.`);
    this.kind = kind;
  }
}

/**
 * Returns a connection pool that applies the address rules as it connects. A check before that would not do,
 * because a name can resolve differently each time.
 */
export function createGuardedAgent(allowsPrivate: boolean, classify?: typeof classifyAddress): Agent {
  const guardedLookup: LookupFunction = (hostname, options, callback) =>
    lookup(hostname, { ...options, all: true }, (error, entries) => {
      if (error) return callback(error, []);
      const selected = selectAddresses(entries, allowsPrivate, classify);
      if (typeof selected === 'string') callback(new AddressRefusal(selected), []);
      else if (options.all) callback(null, selected);
      else callback(null, selected[0]?.address ?? '', selected[0]?.family);
    });
  const connect = buildConnector({ lookup: guardedLookup, timeout: CONNECT_TIMEOUT_MS });

  return new Agent({
    maxHeaderSize: MAX_HEADER_BYTES,
    connect(options, callback) {
      // Node does not look up a literal address.
      const address = options.hostname.replace(/^\[(.*)\]$/, '$1');
      const selected = isIP(address) ? selectAddresses([{ address }], allowsPrivate, classify) : [];
      if (typeof selected === 'string') callback(new AddressRefusal(selected), null);
      else connect(options, callback);
    },
  });
}
