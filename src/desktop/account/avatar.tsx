import type { JSX } from 'preact';
import './account.css';

export function Avatar({ name }: { name: string }): JSX.Element {
  // Destructuring takes a whole code point, where an index would cut an emoji in half.
  const [initial = ''] = name;
  return (
    <span class="ds-account-avatar" aria-hidden="true">
      {initial.toUpperCase()}
    </span>
  );
}
