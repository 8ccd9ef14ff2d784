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
      <Avatar name={displayName} emoji={emoji} />
      <div>
        <bdi>{displayName}</bdi>
        {detail && <p>{detail}</p>}
      </div>
      {props.children}
    </li>
  );
}
