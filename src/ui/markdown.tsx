import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { tryOrUndefined } from '../common/errors.ts';
import { drawMarkdown, type MarkdownParts } from './draw-markdown.tsx';
import './markdown.css';

interface MarkdownProps {
  text: string;
  /** Is given the address of a link that the user has pressed. It should show the address before opening it. */
  onLink(url: string): void;
  /** May return a view for a fenced block. The text is drawn again when this changes. */
  drawBlock?(text: string, language: string): ComponentChildren;
}

/** Parsing is slow on some texts, so a longer one is shown as it is. */
const MAX_LENGTH = 200_000;

function CodeBlock({ text }: { text: string }): JSX.Element {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a long line is scrolled with the keyboard
    <pre class="ds-code-block" tabIndex={0}>
      <code>{text}</code>
    </pre>
  );
}

/** Shows text that cannot be trusted. HTML stays text, an image becomes a link, and nothing is fetched. */
export function Markdown({ text, onLink, drawBlock }: MarkdownProps): JSX.Element {
  function drawLink(label: string, href: string): ComponentChildren {
    const url = tryOrUndefined(() => new URL(href));
    if (!url || !/^(https?|mailto):$/.test(url.protocol)) return label;
    return (
      <button type="button" class="ds-markdown-link" title={url.href} onClick={() => onLink(url.href)}>
        {label || url.href}
      </button>
    );
  }
  const parts: MarkdownParts = {
    link: drawLink,
    image: (alt, src) => drawLink(alt ? `Image: ${alt}` : 'Image', src),
    code: (code, language) => drawBlock?.(code, language) ?? <CodeBlock text={code} />,
    tableClass: 'ds-text-table',
  };
  const content = useMemo(
    () => (text.length > MAX_LENGTH ? undefined : tryOrUndefined(() => drawMarkdown(text, parts))),
    [text, drawBlock],
  );
  return <div class="ds-prose">{content ?? <CodeBlock text={text} />}</div>;
}
