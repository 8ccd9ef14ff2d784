import { useRef } from 'preact/hooks';
import { DeskshopError } from '../../common/errors.ts';

/**
 * Returns a check to make before saving over something that another device or an agent may have changed since it was
 * `opened`. It throws once for each such change, so the user keeps what they typed, and decides.
 */
export function useOverwriteCheck<T>(opened: T): (current: T) => void {
  const seen = useRef(JSON.stringify(opened));
  return (current) => {
    if (JSON.stringify(current) === seen.current) return;
    seen.current = JSON.stringify(current);
    throw new DeskshopError(
      'conflict',
      'It has been changed elsewhere since you opened it. Save again to replace that change, or cancel to keep it.',
    );
  };
}
