import type { Json, View } from '../../bundle/bundle.ts';
import { openPacked } from '../../bundle/packed-files.ts';
import { serviceNamed } from '../../services/dispatch.ts';
import type { Caller } from '../../services/service.ts';
import type { Entry, Space } from '../../store/records.ts';
import { type Code, codeOf } from './code.ts';
import type { Place, Stage } from './stage.ts';

/** All that has to be read before a program can start. */
export interface Supplies extends Code {
  space: Space;
  given: Record<string, Json>;
}

/** The space is closed when the caller goes, even if something else could not be read. */
export async function gatherSupplies(
  stage: Stage,
  place: Place,
  caller: Caller,
  entry: Entry | undefined,
  view: View | undefined,
): Promise<Supplies> {
  function closeWithCaller(space: Space): Space {
    if (caller.signal.aborted) space.close();
    else caller.signal.addEventListener('abort', () => space.close());
    return space;
  }
  const [code, own, given] = await Promise.all([
    entry ? codeOf(stage.library, entry, view) : { files: { index: [], content: new Blob() }, parts: [] },
    stage.library.data.open(caller.slug, caller.copy).then(closeWithCaller),
    greet(stage, caller),
  ]);
  const { manifest } = caller;
  const refuse = (why: string): void => stage.library.tellNotSaved(manifest.name, why);
  const borrowed = await place.borrow?.(own, openPacked(code.files), manifest, refuse).then(closeWithCaller);
  return { ...code, given, space: borrowed ?? own };
}

async function greet({ host, log }: Stage, caller: Caller): Promise<Record<string, Json>> {
  if (!caller.manifest.settings) return {};
  const settings = await serviceNamed(host, 'settings');
  log.redact = settings.redact ?? log.redact;
  return { settings: (await settings.greet?.(caller)) ?? {} };
}
