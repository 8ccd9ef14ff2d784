import type { JSX } from 'preact';
import { useId } from 'preact/hooks';
import { describeHandover } from '../../installer/describe-handover.ts';
import type { ConsentRequest, Handover } from '../../installer/types.ts';
import type { DataOwner } from '../../store/owners.ts';
import { Icon } from '../../ui/icon.tsx';
import './handover.css';

interface HandoverChoiceProps {
  kind: ConsentRequest['kind'];
  handover: Handover;
  /** The catalog that the new code is from. */
  catalog: string | undefined;
  startsEmpty: boolean;
  onChange(startsEmpty: boolean): void;
}

/** Says what different code would get, and lets the user hand that over or delete it. */
export function HandoverChoice({
  kind,
  handover,
  catalog,
  startsEmpty,
  onChange,
}: HandoverChoiceProps): JSX.Element {
  const id = useId();
  const isRestore = kind === 'restore';
  const source = isRestore ? 'a backup' : describeSource({ catalog });
  return (
    <div
      class="ds-handover"
      role="radiogroup"
      aria-labelledby={`${id}-title`}
      aria-describedby={`${id}-reason`}
    >
      <h4 id={`${id}-title`}>
        <Icon name="alert" size={16} /> Give it the data that is already here?
      </h4>
      <p id={`${id}-reason`}>
        {explain(handover.owner, source)} Keep the data only if you trust this one with it.
      </p>
      <label>
        <input type="radio" name={id} checked={!startsEmpty} onChange={() => onChange(false)} />
        <span>
          <b>Keep the data, and let it</b>
          {describeHandover(handover).map((text) => (
            <span key={text} class="ds-handover-item">
              {text}
            </span>
          ))}
        </span>
      </label>
      <label>
        <input type="radio" name={id} checked={startsEmpty} onChange={() => onChange(true)} />
        <span>
          <b>{isRestore ? 'Use only the backup’s data' : 'Start empty'}</b>
          <span>
            {isRestore ? 'The data here' : 'The data'} is deleted for good. To save it first, cancel and make
            a backup{handover.hasSecrets && ', which leaves out secret settings'}.
          </span>
        </span>
      </label>
    </div>
  );
}

function explain(owner: DataOwner | undefined, source: string): string {
  if (!owner) return 'There is data under this name, and no record of what saved it.';
  const ownerSource = describeSource(owner);
  if (ownerSource !== source)
    return `${owner.name} came from ${ownerSource}, and this one comes from ${source}.`;
  return owner.catalog && owner.publisher !== 'backup'
    ? `${owner.name} also came from ${source}, but from another catalog or another publisher.`
    : `Nothing proves that this is by the author of ${owner.name}, which also came from ${source}.`;
}

function describeSource({ catalog, publisher }: Pick<DataOwner, 'catalog' | 'publisher'>): string {
  if (publisher === 'backup') return 'a backup';
  if (!catalog) return 'an uploaded file';
  // A catalog chooses its own name, so only its address identifies it.
  return URL.canParse(catalog) ? new URL(catalog).host : catalog;
}
