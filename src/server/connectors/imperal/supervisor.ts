import { onAbort } from '../../../common/abort.ts';
import { DeskshopError } from '../../../common/errors.ts';
import type { ConnectorHost } from '../connector.ts';
import { type Bridge, startBridge } from './bridge.ts';
import { createGateway } from './gateway.ts';
import type { Extension } from './protocol.ts';
import { assertExtensionFolder, DEFAULT_PYTHON } from './python.ts';
import type { Scope } from './scope.ts';

const MAX_CRASHES = 5;
const CRASH_WINDOW_MS = 60_000;

export interface Running {
  bridge: Bridge<Scope>;
  extension: Extension;
}

export interface Supervisor {
  /** Starts the process unless it is running. */
  get(): Promise<Running>;
  /** Makes the next `get` load the extension's code again. Whatever is in progress may finish. */
  reload(): void;
}

/** Keeps one process for an extension, and stops restarting it for a while if it keeps crashing. */
export function createSupervisor(folder: string, host: ConnectorHost): Supervisor {
  const serve = createGateway(host);
  const living = new Set<Bridge<Scope>>();
  let current: Bridge<Scope> | undefined;
  let crashes: { at: number; reason: DeskshopError }[] = [];
  onAbort(host.signal, () => {
    current = undefined;
    for (const bridge of living) bridge.stop();
  });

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
        living.delete(bridge);
        if (current !== bridge) return;
        current = undefined;
        crashes.push({ at: host.now(), reason });
        host.log(reason.message);
      },
    });
    living.add(bridge);
    return bridge;
  }

  return {
    async get() {
      current ??= start();
      const bridge = current;
      return { bridge, extension: (await bridge.ready).extension };
    },
    reload() {
      const previous = current;
      current = undefined;
      crashes = [];
      // Calls that are waiting for it to load begin their runs first.
      previous?.ready.then(
        () => setImmediate(previous.stopWhenIdle),
        () => {},
      );
    },
  };
}
