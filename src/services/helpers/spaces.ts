import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Space } from '../../store/types.ts';
import type { Caller, ServiceHost } from '../types.ts';

/** Gives each frame a handle on its bundle's space `name`, which stays open for as long as the frame lives. */
export function spacePerCaller(host: ServiceHost, name: string): (caller: Caller) => Promise<Space> {
  const handles = new WeakMap<Caller, Promise<Space>>();
  return (caller) => {
    const known = handles.get(caller);
    if (known) return known;
    const handle = host.data.open(caller.slug, name);
    handles.set(caller, handle);
    handle.then(
      // Closing waits a task, so that a frame's last calls are still written.
      (space) => onAbort(caller.signal, () => setTimeout(() => space.close())),
      () => handles.delete(caller),
    );
    return handle;
  };
}

export function writeOrThrow(space: Space, key: string, text: string | undefined, what: string): void {
  if (space.write(key, text)) return;
  throw new DeskshopError('quota_exceeded', `There is no room for ${what}: this bundle's storage is full.`);
}
