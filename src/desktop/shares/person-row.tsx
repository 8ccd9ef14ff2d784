import type { ComponentChildren, JSX } from 'preact';
import type { Person } from '../../protocol/social.ts';
import { Avatar } from '../account/avatar.tsx';
import './dialogs.css';

export function PersonRow(props: {
  person: Person;
  detail?: string;
  children: ComponentChildren;
}): JSX.Element {
  const { name, displayName, emoji } = props.person;
  const detail = [displayName !== name && `@${name}`, props.detail].filter(Boolean).join(' · ');
  return (
    <li>
      {emoji ? (
        <span class="ds-account-avatar ds-share-emoji" aria-hidden="true">
          {emoji}
        </span>
      ) : (
        <Avatar name={displayName} />
      )}
      <div>
        <bdi>{displayName}</bdi>
        {detail && <p>{detail}</p>}
      </div>
      {props.children}
    </li>
  );
}
