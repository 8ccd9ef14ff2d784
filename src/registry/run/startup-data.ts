import type { View } from '../../bundle/bundle.ts';
import { openPacked } from '../../bundle/packed-files.ts';
import { loadInitialState } from '../../services/initial-state.ts';
import type { Caller } from '../../services/types.ts';
import type { InstalledRecord, Space } from '../../store/types.ts';
import { type Code, loadCode } from './code.ts';
import type { MountOptions, RuntimeContext } from './runtime-context.ts';

/** All that has to be read before a program can start. */
export interface StartupData extends Code {
  space: Space;
  initialState: Record<string, unknown>;
}

/** The space is closed when the caller goes, even if something else could not be read. */
export async function loadStartupData(
  runtime: RuntimeContext,
  options: MountOptions,
  caller: Caller,
  record: InstalledRecord | undefined,
  view: View | undefined,
): Promise<StartupData> {
  function closeWithCaller(space: Space): Space {
    if (caller.signal.aborted) space.close();
    else caller.signal.addEventListener('abort', () => space.close());
    return space;
  }
  const [code, own, given] = await Promise.all([
    record
      ? loadCode(runtime.installer, record, view)
      : { files: { index: [], content: new Blob() }, parts: [] },
    runtime.host.data.open(caller.slug, caller.cardId).then(closeWithCaller),
    loadInitialState(runtime.host, caller),
  ]);
  const { manifest } = caller;
  const refuse = (why: string): void => runtime.onWriteFailed(manifest.name, why);
  const borrowed = await options
    .borrow?.(own, openPacked(code.files), manifest, refuse)
    .then(closeWithCaller);
  return { ...code, initialState: given, space: borrowed ?? own };
}
