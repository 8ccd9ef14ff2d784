import ipaddr from 'ipaddr.js';

/**
 * The server connects to a `public` address for anyone, to a `private` one only on an origin that an administrator
 * has allowed, and never to a `forbidden` one.
 */
type AddressKind = 'public' | 'private' | 'forbidden';

const PRIVATE_RANGES = ['loopback', 'private', 'carrierGradeNat', 'uniqueLocal'];

/** Cloud providers' metadata services hand out the machine's own keys. These are the ones that are not link-local. */
const METADATA_RANGES = [
  '100.100.100.200/32', // Alibaba
  '168.63.129.16/32', // Azure
  'fd00:42::42/128', // Scaleway
  'fd00:c1::a9fe:a9fe/128', // Oracle
  'fd00:100::100:200/128', // Alibaba
  'fd00:ec2::/32', // AWS
  'fd00:a9fe:a9fe::1/128', // Akamai
  'fd20:ce::254/128', // Google
].map((range) => ipaddr.parseCIDR(range));

const GLOBAL_IPV6 = ipaddr.parseCIDR('2000::/3');
const NAT64 = ipaddr.parseCIDR('64:ff9b::/96');

/** Mail, FTP, SSH, Telnet, DNS and IRC servers would take a request's body for commands. Browsers block these too. */
const BLOCKED_PORTS = [21, 22, 23, 25, 53, 110, 143, 465, 587, 993, 995, 6667, 6697];

type Address = ipaddr.IPv4 | ipaddr.IPv6;

function isIn(address: Address, range: [Address, number]): boolean {
  return address.kind() === range[0].kind() && address.match(range);
}

/** Classifies an IP address, which may be in brackets. Anything else is forbidden. */
export function classifyAddress(text: string): AddressKind {
  const bare = text.replace(/^\[(.*)\]$/, '$1');
  // The parser would read the obsolete form `::1.2.3.4` as a mapped address, which the system does not.
  if (!ipaddr.isValid(bare) || /^::\d+\./.test(bare)) return 'forbidden';
  const address = ipaddr.process(bare);
  // A network with only IPv6 reaches IPv4 hosts through this range.
  if (isIn(address, NAT64)) return classifyAddress(address.toByteArray().slice(12).join('.'));
  if (METADATA_RANGES.some((range) => isIn(address, range))) return 'forbidden';
  const range = address.range();
  if (PRIVATE_RANGES.includes(range)) return 'private';
  const isGlobal = range === 'unicast' && (address.kind() === 'ipv4' || isIn(address, GLOBAL_IPV6));
  return isGlobal ? 'public' : 'forbidden';
}

/** Returns those of a host's addresses that may be connected to, or else why there are none. */
export function selectAddresses<Entry extends { address: string }>(
  entries: Entry[],
  allowsPrivate: boolean,
  classify = classifyAddress,
): Entry[] | Exclude<AddressKind, 'public'> {
  const kinds = entries.map(({ address }) => classify(address));
  const usable = entries.filter((_, n) => kinds[n] === 'public' || (allowsPrivate && kinds[n] === 'private'));
  if (usable.length > 0) return usable;
  return kinds.includes('private') ? 'private' : 'forbidden';
}

export function isBlockedPort(port: string): boolean {
  return BLOCKED_PORTS.includes(Number(port));
}
