import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { type Browser, chromium } from 'playwright-core';
import { DeskshopError, errorMessage } from '../../common/errors.ts';
import { getLaunchOptions } from '../browser.ts';

/** Starts a browser that can reach `allowed` and nothing else, not even another port of this machine. */
export async function launchOfflineBrowser(allowedUrl: string): Promise<Browser> {
  // Every other request goes to a proxy that closes the connection.
  const blockingProxy = createServer((socket) => socket.destroy()).unref();
  await once(blockingProxy.listen(0, '127.0.0.1'), 'listening');
  const { executablePath, args } = getLaunchOptions();
  const launch = (chromiumSandbox: boolean) =>
    chromium.launch({
      executablePath,
      chromiumSandbox,
      args: [
        ...args,
        `--proxy-server=127.0.0.1:${(blockingProxy.address() as AddressInfo).port}`,
        `--proxy-bypass-list=<-loopback>;${new URL(allowedUrl).host}`,
        '--webrtc-ip-handling-policy=disable_non_proxied_udp',
      ],
    });
  try {
    // Chrome's own sandbox cannot start for root, nor in many containers.
    const browser = await (process.getuid?.() === 0
      ? launch(false)
      : launch(true).catch(() => launch(false)));
    return browser.on('disconnected', () => blockingProxy.close());
  } catch (error) {
    blockingProxy.close();
    throw new DeskshopError(
      'not_available',
      `--run needs Chrome or Chromium. Install one, or set CHROME_PATH to it. (${errorMessage(error).split('\n')[0]})`,
    );
  }
}
