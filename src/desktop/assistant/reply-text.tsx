import type { ComponentChildren, JSX } from 'preact';
import { useCallback } from 'preact/hooks';
import { Markdown } from '../../ui/markdown.tsx';
import { offerLink } from '../../ui/open-link.ts';
import type { AccountProps } from '../account/types.ts';
import { listEnabled } from './records.ts';
import { RendererFrame } from './renderers/frame.tsx';
import { drawData } from './renderers/views.tsx';

interface ReplyTextProps extends AccountProps {
  text: string;
  /** Picks a renderer for the whole text. */
  contentType?: string;
  /** Renderers wait until the text is whole. */
  isLive?: boolean;
}

export function ReplyText({ desktop, client, text, contentType, isLive }: ReplyTextProps): JSX.Element {
  const renderers = isLive ? [] : listEnabled(client, 'renderer');
  const mode = desktop.registry.theme.mode.value;
  const onLink = (url: string): void => offerLink(desktop.toasts, url, 'Assistant');

  const drawBlock = useCallback(
    (content: string, type: string): ComponentChildren => {
      const renderer = renderers.find(
        ({ definition }) => type && definition.contentType?.toLowerCase() === type.toLowerCase(),
      );
      if (!renderer) return undefined;
      const { html, view } = renderer.definition;
      if (html && !desktop.registry.safe)
        return <RendererFrame name={renderer.name} html={html} content={content} mode={mode} />;
      return view === 'markdown' ? (
        <Markdown text={content} onLink={onLink} />
      ) : (
        view && drawData(view, content)
      );
    },
    [JSON.stringify(renderers), mode],
  );

  const view = drawBlock(text, contentType ?? '');
  return view ? <div>{view}</div> : <Markdown text={text} onLink={onLink} drawBlock={drawBlock} />;
}
