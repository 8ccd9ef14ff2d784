import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from './controls.tsx';

/** Drawing thousands of rows at once would freeze the window. Returns the first ones, and a button for more. */
export function useShowMore<T>(items: T[], step: number): [shown: T[], button: JSX.Element | false] {
  const [limit, setLimit] = useState(step);
  const button = items.length > limit && (
    <Button small onClick={() => setLimit(limit + step)}>
      Show more ({items.length - limit})
    </Button>
  );
  return [items.slice(0, limit), button];
}
