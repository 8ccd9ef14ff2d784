import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { drawMarkdown, type MarkdownParts } from '../../../../ui/draw-markdown.tsx';
import { toText, type UiNode } from '../tree.ts';
import { Code } from './display.tsx';
import { Link } from './interactive.tsx';
import { Image } from './media.tsx';

const PARTS: MarkdownParts = {
  link: (label, href) => <Link type="Link" props={{ label, href }} />,
  image: (alt, src) => <Image props={{ src, alt }} />,
  code: (content) => <Code props={{ content }} />,
  tableClass: 'ds-imp-table',
};

export function Markdown({ props }: UiNode): JSX.Element {
  const text = toText(props.content);
  return <div class="ds-prose">{useMemo(() => drawMarkdown(text, PARTS), [text])}</div>;
}
