import type { ComponentType, JSX } from 'preact';
import { Button } from '../ui/controls.tsx';
import { lazy } from '../ui/lazy.tsx';
import { Empty } from './components.tsx';

/** Creates a page that loads when it is first shown, and shows an error if it cannot. */
export function lazyPage<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
): (props: Props) => JSX.Element | null {
  return lazy(() => load().catch((): ComponentType<Props> => NotLoaded));
}

/** Browsers remember that a script failed to load, so only a reload helps. */
function NotLoaded(): JSX.Element {
  return (
    <Empty
      icon="alert"
      title="This page could not load"
      action={<Button onClick={() => location.reload()}>Reload</Button>}
    >
      Check your connection, then reload. Nothing that you saved is lost.
    </Empty>
  );
}
