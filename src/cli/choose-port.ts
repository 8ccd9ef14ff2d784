import { once } from 'node:events';
import { createServer } from 'node:net';
import { DeskshopError } from '../common/errors.ts';
import { getLocalUrl } from '../server/http/addresses.ts';

const PORTS_TO_TRY = 20;
const PROBE_TIMEOUT_MS = 2000;

interface PortOptions {
  /** Passes over busy ports. */
  mayMove: boolean;
  /** Passes over a Deskshop too. Otherwise the error points to it. */
  allowsSecond?: boolean;
}

/**
 * Returns `wanted` if it is free, or else the next free port with a warning. A browser keeps a desktop per port, so
 * an unexplained new port looks like lost data.
 */
export async function choosePort(
  host: string,
  wanted: number,
  { mayMove, allowsSecond }: PortOptions,
): Promise<{ port: number; warning?: string }> {
  for (let port = wanted; port < wanted + (mayMove ? PORTS_TO_TRY : 1); port++) {
    if (await isFree(host, port))
      return port === wanted ? { port } : { port, warning: explainMove(host, wanted) };
    const url = getLocalUrl({ host, port });
    if (!(mayMove && allowsSecond) && (await isDeskshop(url))) {
      throw new DeskshopError(
        'not_available',
        `Port ${port} is in use: Deskshop is already running at ${url}\nOpen that address to see your desktop. To run a second one, give it its own --port and --data.`,
      );
    }
  }
  throw new DeskshopError(
    'not_available',
    `Port ${wanted} is in use by another program. Stop it, or choose another port with --port, or --port 0 for any free one.`,
  );
}

function explainMove(host: string, port: number): string {
  return `Port ${port} is in use, so this Deskshop is at a different address, where the desktop starts empty.
Nothing is lost: your browser keeps your desktop under ${getLocalUrl({ host, port })}
To see it there, stop whatever else has that port, and start Deskshop again. If that desktop was signed in, signing in here brings it too.`;
}

async function isFree(host: string, port: number): Promise<boolean> {
  const server = createServer();
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE') return false;
    const message =
      code === 'EACCES'
        ? `Port ${port} cannot be opened by this user. Choose another with --port.`
        : `${host} is not an address of this machine (${code}). Choose another with --host, or 0.0.0.0 for all of them.`;
    throw new DeskshopError('not_available', message, { cause: error });
  }
  await once(server.close(), 'close');
  return true;
}

/** Every release has this tag in its page, with or without a server behind it. */
async function isDeskshop(url: string): Promise<boolean> {
  try {
    const response = await fetch(url, { redirect: 'error', signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) });
    return (await response.text()).includes('<meta name="deskshop-release"');
  } catch {
    return false;
  }
}
