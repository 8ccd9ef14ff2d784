import { onAbort } from '../../../common/abort.ts';
import { DeskshopError } from '../../../common/errors.ts';
import type { ConnectorHost } from '../connector.ts';
import { type Bridge, startBridge } from './bridge.ts';
import { getFingerprint } from './description.ts';
import { createGateway } from './gateway.ts';
import type { Extension } from './protocol.ts';
import { assertExtensionFolder, DEFAULT_PYTHON } from './python.ts';
import type { Scope } from './scope.ts';

const MAX_CRASHES = 5;
const CRASH_WINDOW_MS = 60_000;

interface Running {
  bridge: Bridge<Scope>;
  extension: Extension;
}

/**
 * Returns a function that gives an extension's one process, and starts it unless it is running. One that keeps
 * crashing is left stopped for a while.
 */
export function createSupervisor(folder: string, host: ConnectorHost): () => Promise<Running> {
  const serve = createGateway(host);
  let current: Bridge<Scope> | undefined;
  let crashes: { at: number; reason: DeskshopError }[] = [];
  onAbort(host.signal, () => current?.stop());

  function start(): Bridge<Scope> {
    if (host.signal.aborted) throw new DeskshopError('not_available', 'The connector has been closed.');
    crashes = crashes.filter(({ at }) => host.now() - at < CRASH_WINDOW_MS);
    if (crashes.length >= MAX_CRASHES) {
      const message = `The extension keeps failing, so it is left stopped for a minute. ${crashes.at(-1)?.reason.message}`;
      throw new DeskshopError('not_available', message);
    }
    assertExtensionFolder(folder);
    const bridge = startBridge<Scope>({
      python: host.config.python ?? DEFAULT_PYTHON,
      folder,
      command: 'serve',
      serve,
      log: host.log,
      onExit(reason) {
        current = undefined;
        if (host.signal.aborted) return;
        crashes.push({ at: host.now(), reason });
        host.log(reason.message);
      },
    });
    // Its code may have changed on disk since it was described. The callers of `ready` report a failure.
    bridge.ready.then(
      ({ extension }) => {
        const described = host.getDescription();
        if (described && Object(described.viewData).fingerprint !== getFingerprint(extension)) host.refresh();
      },
      () => {},
    );
    return bridge;
  }

  return async () => {
    current ??= start();
    const bridge = current;
    return { bridge, extension: (await bridge.ready).extension };
  };
}
