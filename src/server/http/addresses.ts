import type { IncomingMessage } from 'node:http';
import { isIPv4, isIPv6 } from 'node:net';
import { networkInterfaces } from 'node:os';
import type { Config } from '../config.ts';

const ALL_INTERFACES = ['0.0.0.0', '::'];
/** The bridges of containers and virtual machines, which other devices cannot reach. */
const VIRTUAL_INTERFACE = /^(docker|br-|veth|virbr|vmnet|vboxnet|lxc|cni|podman)/i;

type Listener = Pick<Config, 'host' | 'port' | 'publicUrl'>;

export function isLoopback(host: string): boolean {
  return /^(127(\.\d+){3}|::1|(.+\.)?localhost)$/.test(host);
}

function formatUrl(host: string, port: number): string {
  return `http://${isIPv6(host) ? `[${host}]` : host}:${port}/`;
}

/** Returns where a browser on the server's own machine reaches it. */
export function getLocalUrl({ host, port }: Listener): string {
  return formatUrl(ALL_INTERFACES.includes(host) ? '127.0.0.1' : host, port);
}

/** Returns where other devices reach the server, or `undefined` if they cannot. */
export function getSharedUrl({ host, port, publicUrl }: Listener): string | undefined {
  if (publicUrl) return publicUrl;
  const address = ALL_INTERFACES.includes(host) ? findLanAddress() : host;
  return address && !isLoopback(address) ? formatUrl(address, port) : undefined;
}

function findLanAddress(): string | undefined {
  return Object.entries(networkInterfaces())
    .flatMap(([name, addresses = []]) => (VIRTUAL_INTERFACE.test(name) ? [] : addresses))
    .find(
      ({ family, internal, address }) => family === 'IPv4' && !internal && !address.startsWith('169.254.'),
    )?.address;
}

/** Returns what a client's requests are counted under: its IPv4 address, or its IPv6 network. */
export function getClientAddress(request: IncomingMessage, proxyCount: number): string {
  // A client can write anything at the start of the header. Only what the proxies added at its end is true.
  const forwarded =
    proxyCount > 0 ? String(request.headers['x-forwarded-for']).split(',').at(-proxyCount) : '';
  const candidates = [forwarded?.trim() ?? '', request.socket.remoteAddress ?? ''];
  const address = candidates
    .map((each) => each.replace(/^::ffff:(?=\d+\.)/i, ''))
    .find((each) => isIPv4(each) || isIPv6(each));
  if (!address || isIPv4(address)) return address ?? 'unknown';
  // One subscriber usually has a whole /64.
  const [head = [], tail = []] = address.split('::').map((part) => part.split(':').filter(Boolean));
  const groups = [...head, ...Array<string>(8 - head.length - tail.length).fill('0'), ...tail];
  return groups.slice(0, 4).join(':');
}
