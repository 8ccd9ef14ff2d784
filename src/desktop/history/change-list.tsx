import type { ComponentChildren, JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { formatCount } from '../../common/format-count.ts';
import type { Form } from '../../forms/form.ts';
import type { HistoryDetail } from '../../protocol/history.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { type Change, type Difference, listChanges } from './changes.ts';
import { diffTexts, type Segment } from './text-diff.ts';
import './change-list.css';

const FIRST_ROW_COUNT = 8;
const MORE_ROW_COUNT = 200;
/** A text that is longer than either of these is folded. */
const FOLDED = { length: 500, lines: 10 };
/** Two values this short are shown whole, as "old → new". */
const SHORT_LENGTH = 24;

/** What restoring an entry would do. */
export function ChangeList({ detail, settings }: { detail: HistoryDetail; settings?: Form }): JSX.Element {
  const { differences, differenceCount } = detail;
  const changes = useMemo(
    () => differences.flatMap((difference) => listChanges(difference, settings)),
    [detail],
  );
  if (differenceCount === 0) return <Note>This is the same as what you have now.</Note>;
  const omittedCount = differenceCount - differences.length;
  return (
    <>
      {changes.length === 0 && (
        <Note>Only details such as the order of items or their times would change.</Note>
      )}
      <ChangeGroup title="Comes back" kind="restored" changes={changes.filter(({ current }) => !current)} />
      <ChangeGroup
        title="Changes"
        kind="changed"
        changes={changes.filter((change) => change.current && change.restored)}
      />
      <ChangeGroup title="Goes away" kind="removed" changes={changes.filter(({ restored }) => !restored)} />
      {omittedCount > 0 && (
        <Note>Restoring also changes {formatCount(omittedCount, 'more value')}, not shown here.</Note>
      )}
      {differences.some(({ isTruncated }) => isTruncated) && (
        <Note>Only the start of a very long value is compared here. All of it is restored.</Note>
      )}
      <StoredValues differences={differences} />
    </>
  );
}

function ChangeGroup(props: { title: string; kind: string; changes: Change[] }): JSX.Element | null {
  const { title, kind, changes } = props;
  const [limit, setLimit] = useState(FIRST_ROW_COUNT);
  if (changes.length === 0) return null;
  const hiddenCount = changes.length - limit;
  const toggle = (): void => setLimit(hiddenCount > 0 ? limit + MORE_ROW_COUNT : FIRST_ROW_COUNT);
  return (
    <section class="ds-changes" data-kind={kind} aria-label={title}>
      <h4>
        {title} {changes.length > 1 && <span>{changes.length.toLocaleString('en')}</span>}
      </h4>
      {kind === 'changed' && (
        <small aria-hidden="true">
          <del>goes away</del> <ins>comes back</ins>
        </small>
      )}
      <ul>
        {changes.slice(0, limit).map((change, index) => (
          <li key={index}>
            {change.label && change.label !== changes[index - 1]?.label && <small>{change.label}</small>}
            <ChangeText change={change} />
          </li>
        ))}
      </ul>
      {changes.length > FIRST_ROW_COUNT && (
        <Button small onClick={toggle}>
          {hiddenCount > 0 ? `Show ${Math.min(hiddenCount, MORE_ROW_COUNT)} more` : 'Show fewer'}
        </Button>
      )}
    </section>
  );
}

function ChangeText({ change: { current, restored } }: { change: Change }): JSX.Element {
  const isShort = current.length <= SHORT_LENGTH && restored.length <= SHORT_LENGTH;
  const segments = useMemo(
    () => (current && restored && !isShort ? diffTexts(current, restored) : undefined),
    [current, restored],
  );
  if (segments)
    return <Folded text={segments.map(({ text }) => text).join('')}>{segments.map(renderSegment)}</Folded>;
  if (!current || !restored) return <Folded text={current || restored}>{current || restored}</Folded>;
  return (
    <p dir="auto">
      {renderSegment({ kind: 'removed', text: current })}
      <span aria-hidden="true"> → </span>
      {renderSegment({ kind: 'restored', text: restored })}
    </p>
  );
}

/** Most screen readers say nothing about `ins` and `del`, so each has words of its own. */
function renderSegment({ kind, text }: Segment): ComponentChildren {
  if (kind === 'same') return text;
  const Mark = kind === 'restored' ? 'ins' : 'del';
  // A mark that began with its space would touch the word before it.
  const words = text.replace(/^ +(?=\S)/, '');
  return (
    <>
      {words !== text && ' '}
      <Mark>
        <span class="ds-visually-hidden">{kind === 'restored' ? ' (comes back: ' : ' (goes away: '}</span>
        {words}
        <span class="ds-visually-hidden">) </span>
      </Mark>
    </>
  );
}

function Folded({ text, children }: { text: string; children: ComponentChildren }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  const isLong = text.length > FOLDED.length || text.split('\n').length > FOLDED.lines;
  return (
    <>
      <p dir="auto" data-folded={(isLong && !isOpen) || undefined}>
        {children}
      </p>
      {isLong && (
        <Button small onClick={() => setOpen(!isOpen)}>
          {isOpen ? 'Show less' : 'Show all'}
        </Button>
      )}
    </>
  );
}

/** The exact texts, because the readable form is a guess that leaves things out. */
function StoredValues({ differences }: { differences: Difference[] }): JSX.Element {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="ds-stored-values" onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>Stored values</summary>
      {isOpen &&
        differences.map(({ space, key, text, currentText }) => {
          const both = `Now: ${currentText ?? '(none)'}\nRestored: ${text ?? '(none)'}`;
          return (
            <div key={`${space} ${key}`}>
              <b>{key}</b>
              <Folded text={both}>{both}</Folded>
            </div>
          );
        })}
    </details>
  );
}
