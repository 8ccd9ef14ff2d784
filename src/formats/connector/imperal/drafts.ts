import { computed, type ReadonlySignal, signal } from '@preact/signals';
import type { Json } from '../../../common/json.ts';
import type { FieldInfo } from './tree.ts';

interface Draft {
  value: Json;
  /** Once the value has been sent, this is what the extension showed until then. */
  replaces?: string;
}

/** What the user has entered. It is kept outside the components, so it survives whatever a refresh does to them. */
export interface Drafts {
  isEmpty: ReadonlySignal<boolean>;
  read(field: FieldInfo): Json;
  write(field: FieldInfo, value: Json): void;
  /** Says that `value` was sent, so the extension's next change to the field takes its place. */
  markSent(field: FieldInfo, value: Json): void;
  /** Goes back to the extension's value, unless the user has entered something other than `value` since. */
  discard(field: FieldInfo, value: Json): void;
  /** Forgets the sent values that a new tree has replaced. */
  prune(fields: Iterable<FieldInfo>): void;
}

export function createDrafts(): Drafts {
  const drafts = signal<ReadonlyMap<string, Draft>>(new Map());
  function set(key: string, draft?: Draft): void {
    const next = new Map(drafts.peek());
    if (draft) next.set(key, draft);
    else next.delete(key);
    drafts.value = next;
  }
  const holds = (key: string, value: Json): boolean => drafts.peek().get(key)?.value === value;
  return {
    isEmpty: computed(() => drafts.value.size === 0),
    read: ({ key, initial }) => drafts.value.get(key)?.value ?? initial,
    write: ({ key }, value) => set(key, { value }),
    markSent({ key, initial }, value) {
      if (holds(key, value)) set(key, { value, replaces: JSON.stringify(initial) });
    },
    discard({ key }, value) {
      if (holds(key, value)) set(key);
    },
    prune(fields) {
      for (const { key, initial } of fields) {
        const replaces = drafts.peek().get(key)?.replaces;
        if (replaces !== undefined && replaces !== JSON.stringify(initial)) set(key);
      }
    },
  };
}
