// The parts that most nodes are made of.
import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary, useRef } from 'preact/hooks';
import { toSvgDataUrl } from '../../../../common/inert-svg.ts';
import type { Json } from '../../../../common/json.ts';
import type { Icons } from '../../../../protocol/imperal.ts';
import { Note } from '../../../../ui/controls.tsx';
import { useTree } from '../context.ts';
import { isNode, toList, toText, type UiNode } from '../tree.ts';

/** Draws a node, a list of them, or plain text. */
export function Content({ value }: { value: Json | undefined }): JSX.Element {
  const counts = new Map<string, number>();
  // A node keeps its state and the focus when one of another kind appears before it.
  function getKey({ type, props }: UiNode): string {
    const identity = `${type}:${toText(props.id ?? props.param_name ?? (type === 'Form' && props.action))}`;
    counts.set(identity, (counts.get(identity) ?? 0) + 1);
    return `${identity}#${counts.get(identity)}`;
  }
  const items = toList(value).flatMap((item) => (Array.isArray(item) ? toList(item) : item));
  return (
    <>{items.map((item) => (isNode(item) ? <NodeView key={getKey(item)} node={item} /> : toText(item)))}</>
  );
}

export function NodeView({ node }: { node: UiNode }): JSX.Element {
  const { components } = useTree();
  const failed = useRef<UiNode | undefined>(undefined);
  useErrorBoundary(() => {
    failed.current = node;
  });
  const Component = Object.hasOwn(components, node.type) && components[node.type];
  if (!Component) return <Note tone="warning">Deskshop cannot draw a “{node.type}”.</Note>;
  if (failed.current === node) return <Note tone="warning">This “{node.type}” could not be drawn.</Note>;
  return <Component {...node} node={node} />;
}

interface GlyphProps {
  name: Json | undefined;
  size?: number;
}

/** Draws a Lucide icon or an emoji. As on Imperal, an unknown name draws nothing. */
export function GlyphView({ name, size = 16, icons }: GlyphProps & { icons: Icons }): JSX.Element | null {
  const text = toText(name);
  if (Object.hasOwn(icons, text)) {
    const url = toSvgDataUrl(
      `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">${icons[text]}</svg>`,
    );
    return (
      <span
        class="ds-imp-icon"
        aria-hidden="true"
        style={{ fontSize: `${size}px`, maskImage: `url("${url}")` }}
      />
    );
  }
  if (!text || /^[a-z]/i.test(text) || text.length > 16) return null;
  return (
    <span class="ds-imp-emoji" aria-hidden="true" style={{ fontSize: `${size}px` }}>
      {text}
    </span>
  );
}

export function Glyph(props: GlyphProps): JSX.Element {
  return <GlyphView {...props} icons={useTree().icons} />;
}

/** Draws nothing for an empty value. */
export function Caption({ value }: { value: Json | undefined }): JSX.Element | null {
  return toText(value) ? (
    <small class="ds-imp-caption">
      <Content value={value} />
    </small>
  ) : null;
}

/** A button if there is something to do, and otherwise a plain box. */
export function Pressable(props: {
  class: string;
  onClick?: (() => unknown) | false;
  expanded?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const { onClick, expanded, children } = props;
  if (!onClick) return <div class={props.class}>{children}</div>;
  return (
    <button type="button" class={`ds-imp-plain ${props.class}`} aria-expanded={expanded} onClick={onClick}>
      {children}
    </button>
  );
}

/** True for a click on a control inside a clickable card or row, which is then that control's alone. */
export function isOnControl({ target }: Event): boolean {
  return target instanceof Element && target.closest('button,a,input,select,textarea,label,dialog') !== null;
}
