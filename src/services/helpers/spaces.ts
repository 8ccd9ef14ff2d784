import { onAbort } from '../../common/abort.ts';
import { DeskshopError } from '../../common/errors.ts';
import type { Space } from '../../store/types.ts';
import type { Caller, ServiceHost } from '../types.ts';

/**
 * Returns a function that opens the space `name` of a caller's bundle. It is opened once per frame, and
 * closed with the frame.
 */
export function createSpaceOpener(host: ServiceHost, name: string): (caller: Caller) => Promise<Space> {
  const handles = new WeakMap<Caller, Promise<Space>>();
  return (caller) => {
    const existing = handles.get(caller);
    if (existing) return existing;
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

export function writeOrThrow(space: Space, key: string, text: string | undefined, subject: string): void {
  if (space.write(key, text)) return;
  throw new DeskshopError(
    'quota_exceeded',
    `There is no space for ${subject}: this bundle's storage is full.`,
  );
}
