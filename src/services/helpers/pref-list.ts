import type * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import { isNewerVersion } from '../../common/versions.ts';
import type { PrefName } from '../../store/pref-names.ts';
import type { Prefs } from '../../store/types.ts';

const VERSION = 1;

interface PrefList<Item> {
  /** Reactive. An invalid item is skipped, and the others are still returned. */
  read(): Item[];
  /** Throws `newer_format` rather than replace what a newer Deskshop saved. */
  write(items: Item[]): void;
}

/** A list that is stored in a preference as `{version, [field]: items}`. `label` names it in error messages. */
export function createPrefList<Item extends Json>(
  prefs: Prefs,
  { pref, field, label, item }: { pref: PrefName; field: string; label: string; item: z.ZodMiniType<Item> },
): PrefList<Item> {
  const readStored = (): Record<string, unknown> => Object(prefs.get(pref));
  return {
    read() {
      const { version, [field]: items } = readStored();
      if (version !== VERSION || !Array.isArray(items)) return [];
      return items.map((each) => item.safeParse(each).data).filter((each) => each !== undefined);
    },
    write(items) {
      if (isNewerVersion(readStored().version, VERSION)) {
        throw new DeskshopError(
          'newer_format',
          `The ${label} were saved by a newer Deskshop. Update to change them.`,
        );
      }
      prefs.set(pref, { version: VERSION, [field]: items });
    },
  };
}
