import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { McpApp } from '../../../protocol/mcp-apps.ts';
import { readText } from '../../../sandbox/guest/scripts.ts';
import { SANDBOX_FLAGS } from '../../../sandbox/policy.ts';
import type { ViewProps } from '../views/mount.tsx';
import { createAppPage } from './app-page.ts';
import { connectApp } from './bridge.ts';
import { type SavedRun, saveRun } from './saved-run.ts';

/** An app that polls its tool would otherwise send every result to every device. */
const SAVE_INTERVAL_MS = 10_000;

interface AppFrameProps extends ViewProps {
  app: McpApp;
  run: SavedRun;
  hidden: boolean;
  /** Is called with what the card has saved when the app has called its own tool again. */
  onSaved(run: SavedRun): void;
}

/** Runs an app in a frame of its own, which can reach the card only through messages. */
export function AppFrame({ guest, client, onStop, app, run, hidden, onSaved }: AppFrameProps): JSX.Element {
  const ref = useRef<HTMLIFrameElement>(null);

  useLayoutEffect(() => {
    const frame = ref.current;
    if (!frame) return undefined;
    let latest = run;
    let saved = run;
    let timer: ReturnType<typeof setTimeout> | undefined;

    function saveIfChanged(): void {
      clearTimeout(timer);
      timer = undefined;
      if (latest === saved) return;
      saved = latest;
      saveRun(guest.ctx.storage, saved);
      onSaved(saved);
      timer = setTimeout(saveIfChanged, SAVE_INTERVAL_MS);
    }

    const bridge = connectApp(
      {
        guest,
        client,
        app,
        frame,
        onResult(args, result) {
          latest = { ...latest, arguments: args, result, ranAt: Date.now() };
          if (timer === undefined) saveIfChanged();
        },
      },
      () => latest,
    );
    readText(guest, app.path).then((html) => {
      frame.srcdoc = createAppPage(html, app.origins);
    }, guest.fail);
    const cancelOnStop = onStop(() => bridge.close().then(saveIfChanged));
    return () => {
      cancelOnStop();
      clearTimeout(timer);
      void bridge.close();
    };
  }, []);

  return <iframe ref={ref} title={app.title} sandbox={SANDBOX_FLAGS} data-hidden={hidden || undefined} />;
}
