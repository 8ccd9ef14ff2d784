import type { ServiceHost, SpaceWatcher, WatchedSpace } from '../types.ts';

/** Follows what a frame reads and writes in a space, from whenever the browser is signed in to a server. */
export function watchSpace(host: ServiceHost, watched: WatchedSpace): Omit<SpaceWatcher, 'onRemoteChange'> {
  let watcher: SpaceWatcher | undefined;
  function getWatcher(): SpaceWatcher | undefined {
    const account = host.server?.account;
    watcher ??= account?.createSpaceWatcher(watched);
    return account && watcher;
  }
  watched.space.onChange((key, _, remote) => remote && getWatcher()?.onRemoteChange(key, remote));
  return {
    onRead: (key, text) => watcher?.onRead(key, text),
    merge: (key, text) => (getWatcher() && watcher ? watcher.merge(key, text) : text),
  };
}
