import type * as z from 'zod/mini';
import { DeskshopError } from '../../common/errors.ts';
import type { Json } from '../../common/json.ts';
import type { PrefName } from '../../store/pref-names.ts';
import type { Prefs } from '../../store/types.ts';

const VERSION = 1;

interface PrefList<Item> {
  /** Reactive. An item that cannot be read hides only itself. */
  read(): Item[];
  /** Throws `newer_format` rather than replace what a newer Deskshop saved. */
  write(items: Item[]): void;
}

/** A list that is kept in a preference as `{version, [field]: items}`. `what` names it to the user. */
export function prefList<Item extends Json>(
  prefs: Prefs,
  { pref, field, what, item }: { pref: PrefName; field: string; what: string; item: z.ZodMiniType<Item> },
): PrefList<Item> {
  const stored = (): Record<string, unknown> => Object(prefs.get(pref));
  return {
    read() {
      const { version, [field]: items } = stored();
      if (version !== VERSION || !Array.isArray(items)) return [];
      return items.map((each) => item.safeParse(each).data).filter((each) => each !== undefined);
    },
    write(items) {
      if (Number(stored().version) > VERSION) {
        throw new DeskshopError(
          'newer_format',
          `The ${what} were saved by a newer Deskshop. Update to change them.`,
        );
      }
      prefs.set(pref, { version: VERSION, [field]: items });
    },
  };
}
