import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import './side-nav.css';

interface SideNavProps<Id> {
  label: string;
  /** A page's `count` is the number of new things that are available on it. */
  groups: { title?: string; pages: { id: Id; label: string; icon: JSX.Element; count?: number }[] }[];
  current: Id | undefined;
  onOpen(id: Id): void;
}

/** The list of a window's pages, in the grid area `navigation`. On a narrow screen it is a row. */
export function SideNav<Id extends string>({
  label,
  groups,
  current,
  onOpen,
}: SideNavProps<Id>): JSX.Element {
  const ref = useRef<HTMLElement>(null);
  useEffect(() => {
    const list = ref.current;
    if (!list) return;
    // The observer fires immediately, and again when zooming or rotating the screen turns the list into a
    // row.
    const observer = new ResizeObserver(() =>
      list.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'center' }),
    );
    observer.observe(list);
    return () => observer.disconnect();
  }, [current]);

  return (
    <nav ref={ref} class="ds-side-nav" aria-label={label} onKeyDown={stepWithArrows}>
      {groups.map(({ title, pages }) => (
        <div key={title}>
          {title && <p>{title}</p>}
          {pages.map(({ id, label, icon, count }) => (
            <button
              key={id}
              type="button"
              aria-description={count ? `${count} available` : undefined}
              aria-current={id === current ? 'page' : undefined}
              onClick={() => onOpen(id)}
            >
              {icon}
              {label}
              {count ? <span aria-hidden="true">{count}</span> : null}
            </button>
          ))}
        </div>
      ))}
    </nav>
  );
}

function stepWithArrows(event: KeyboardEvent): void {
  const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
  if (!step || event.altKey || event.metaKey) return;
  event.preventDefault();
  const buttons = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
  buttons.at((buttons.indexOf(event.target as HTMLButtonElement) + step) % buttons.length)?.focus();
}
