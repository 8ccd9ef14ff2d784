import { useLayoutEffect } from 'preact/hooks';
import type { DesktopContext } from '../context.ts';

/** Hands the server's links to their dialog. A link may hold a secret, so it leaves the address bar at once. */
export function useServerLinks({ server, serverDialog }: DesktopContext): void {
  useLayoutEffect(() => {
    function onHash(): void {
      const { hash } = location;
      if (!server || !/^#(sign(ed)?-in|pair=|invite=)/.test(hash)) return;
      history.replaceState(null, '', location.pathname + location.search);
      server.pendingLink = new Promise((onSettled) => {
        serverDialog.value = { kind: 'link', hash, onSettled };
      });
    }
    onHash();
    addEventListener('hashchange', onHash);
    return () => removeEventListener('hashchange', onHash);
  }, []);
}
