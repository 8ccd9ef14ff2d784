import type { CSSProperties, JSX, TargetedKeyboardEvent } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Json } from '../../../../common/json.ts';
import { clamp } from '../../../../common/math.ts';
import { Icon } from '../../../../ui/icon.tsx';
import { useAction } from '../context.ts';
import { type Props, toNumber, toRecords, toText, type UiNode } from '../tree.ts';
import { Caption, Content, Glyph, isOnControl, Pressable } from './content.tsx';
import './layout.css';

/** The SDK counts gaps in steps of four pixels. */
const toGap = (gap: unknown): string => `${clamp(toNumber(gap, 3), 0, 24) * 4}px`;

export function Stack({ props }: UiNode): JSX.Element {
  const isRow = /^(h|row)/.test(toText(props.direction));
  const justify = toText(props.justify).replace(/^(between|around|evenly)$/, 'space-$1');
  return (
    <div
      class={isRow ? 'ds-imp-row' : 'ds-imp-stack'}
      data-sticky={props.sticky ? '' : undefined}
      style={{
        gap: toGap(props.gap),
        flexWrap: (props.wrap ?? isRow) ? 'wrap' : 'nowrap',
        alignItems: toText(props.align),
        justifyContent: justify,
      }}
    >
      <Content value={props.children} />
    </div>
  );
}

/** Returns at most `columns` columns, and fewer where they would be narrower than `minWidth`. */
export function toColumns(columns: unknown, gap: string, minWidth: number): CSSProperties {
  const count = clamp(Math.round(toNumber(columns, 2)), 1, 12);
  const width = `max(min(${minWidth}px, 100%), (100% - ${count - 1} * ${gap}) / ${count} - 1px)`;
  return { display: 'grid', gap, gridTemplateColumns: `repeat(auto-fit, minmax(${width}, 1fr))` };
}

export function Grid({ props }: UiNode): JSX.Element {
  return (
    <div class="ds-imp-grid" style={toColumns(props.columns, toGap(props.gap), 150)}>
      <Content value={props.children} />
    </div>
  );
}

export function Stats({ props }: UiNode): JSX.Element {
  return (
    <div class="ds-imp-grid" style={toColumns(props.columns || 12, '12px', 110)}>
      <Content value={props.children} />
    </div>
  );
}

export function Page({ props }: UiNode): JSX.Element {
  return (
    <div class="ds-imp-stack" style={{ gap: '16px' }}>
      {(props.title || props.subtitle) && (
        <header class="ds-imp-header" data-level="1">
          {props.title && <h2>{toText(props.title)}</h2>}
          <Caption value={props.subtitle} />
        </header>
      )}
      <Content value={props.children} />
    </div>
  );
}

function Disclosure(props: {
  title: Json | undefined;
  isOpen: boolean;
  onToggle(): void;
  content: Json | undefined;
}): JSX.Element {
  return (
    <>
      <Pressable class="ds-imp-summary" expanded={props.isOpen} onClick={props.onToggle}>
        <Icon name="forward" size={14} />
        <Content value={props.title} />
      </Pressable>
      {props.isOpen && (
        <div class="ds-imp-stack">
          <Content value={props.content} />
        </div>
      )}
    </>
  );
}

export function Section({ props }: UiNode): JSX.Element {
  const [isOpen, setOpen] = useState(true);
  return (
    <section class="ds-imp-stack ds-imp-section">
      {props.collapsible ? (
        <Disclosure
          title={props.title || 'Details'}
          isOpen={isOpen}
          onToggle={() => setOpen(!isOpen)}
          content={props.children}
        />
      ) : (
        <>
          {props.title && <h3>{toText(props.title)}</h3>}
          <Content value={props.children} />
        </>
      )}
    </section>
  );
}

export function Accordion({ props }: UiNode): JSX.Element {
  const [open, setOpen] = useState<string[]>([]);
  function toggle(id: string): void {
    setOpen(
      open.includes(id) ? open.filter((other) => other !== id) : [id, ...(props.allow_multiple ? open : [])],
    );
  }
  return (
    <div class="ds-imp-accordion">
      {toRecords(props.sections).map((section, position) => {
        const id = toText(section.id ?? position);
        return (
          <section key={id}>
            <Disclosure
              title={section.title}
              isOpen={open.includes(id)}
              onToggle={() => toggle(id)}
              content={section.children ?? section.content}
            />
          </section>
        );
      })}
    </div>
  );
}

export function Tabs({ props }: UiNode): JSX.Element {
  const tabs = toRecords(props.tabs);
  const id = useId();
  const [choice, setChoice] = useState<{ position: number; over: Json | undefined }>();
  // When the extension names another default, it means to switch to that tab.
  const wanted =
    choice && choice.over === props.default_tab ? choice.position : toNumber(props.default_tab, 0);
  const current = clamp(wanted, 0, tabs.length - 1);
  const choose = (position: number): void => setChoice({ position, over: props.default_tab });

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>): void {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = (current + step + tabs.length) % tabs.length;
    choose(next);
    event.currentTarget.querySelectorAll('button')[next]?.focus();
  }

  return (
    <div class="ds-imp-stack">
      <div class="ds-imp-tabs" role="tablist" onKeyDown={onKeyDown}>
        {tabs.map((tab: Props, position) => (
          <button
            key={position}
            id={`${id}-${position}`}
            type="button"
            role="tab"
            aria-selected={position === current}
            tabIndex={position === current ? 0 : -1}
            onClick={() => choose(position)}
          >
            <Glyph name={tab.icon} />
            {toText(tab.label)}
          </button>
        ))}
      </div>
      <div key={current} class="ds-imp-stack" role="tabpanel" aria-labelledby={`${id}-${current}`}>
        <Content value={tabs[current]?.content ?? tabs[current]?.children} />
      </div>
    </div>
  );
}

export function Card({ props }: UiNode): JSX.Element {
  const { run } = useAction();
  const onClick = props.on_click ? () => run(props.on_click) : undefined;
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/noStaticElementInteractions: the title is a button for the keyboard
    <div
      class="ds-imp-stack ds-imp-card"
      data-padding={toText(props.padding)}
      data-border={props.border !== false}
      data-clickable={onClick && ''}
      onClick={(event) => isOnControl(event) || onClick?.()}
    >
      {(props.title || props.subtitle || onClick) && (
        <Pressable
          class={props.title || props.subtitle ? 'ds-imp-header' : 'ds-visually-hidden'}
          onClick={onClick}
        >
          <strong>{toText(props.title) || (props.subtitle ? '' : 'Open')}</strong>
          <Caption value={props.subtitle} />
        </Pressable>
      )}
      <Content value={props.content ?? props.children} />
      {props.footer && (
        <footer>
          <Content value={props.footer} />
        </footer>
      )}
    </div>
  );
}

export function Divider({ props }: UiNode): JSX.Element {
  return props.label ? <p class="ds-imp-divider">{toText(props.label)}</p> : <hr class="ds-imp-divider" />;
}
