import type { JSX } from 'preact';
import './account.css';

export function Avatar({ name, emoji }: { name: string; emoji?: string | null }): JSX.Element {
  // Destructuring takes a whole code point, where an index would cut an emoji in half.
  const [initial = ''] = name;
  return (
    <span class="ds-account-avatar" data-emoji={!!emoji} aria-hidden="true">
      {emoji || initial.toUpperCase()}
    </span>
  );
}
