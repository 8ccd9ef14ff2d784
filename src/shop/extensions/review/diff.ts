import { diffArrays } from 'diff';

const CONTEXT_LINES = 3;
/** Past this, the comparison gives up on detail, so that a large file cannot freeze the window. */
const MAX_EDITS = 1000;

interface DiffLine {
  /** A `gap` stands for unchanged lines that are left out. */
  type: 'same' | 'removed' | 'added' | 'gap';
  text: string;
}

const toLines = (text: string): string[] => (text ? text.replace(/\r?\n$/, '').split(/\r?\n/) : []);
const mark = (type: DiffLine['type'], texts: string[]): DiffLine[] => texts.map((text) => ({ type, text }));

/** Returns the changed lines with a few around them, or nothing if no line has changed. */
export function diffLines(before: string, after: string): DiffLine[] {
  const [old, next] = [toLines(before), toLines(after)];
  const changes = diffArrays(old, next, { maxEditLength: MAX_EDITS });
  if (!changes) return [...mark('removed', old), ...mark('added', next)];
  if (!changes.some(({ added, removed }) => added || removed)) return [];
  return changes.flatMap(({ added, removed, value }, index) => {
    if (added || removed) return mark(added ? 'added' : 'removed', value);
    const head = index > 0 ? CONTEXT_LINES : 0;
    const end = value.length - (index < changes.length - 1 ? CONTEXT_LINES : 0);
    if (end - head < 2) return mark('same', value);
    const gap = mark('gap', [`${end - head} unchanged lines`]);
    return [...mark('same', value.slice(0, head)), ...gap, ...mark('same', value.slice(end))];
  });
}
