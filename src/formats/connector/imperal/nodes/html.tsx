import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../../../common/math.ts';
import { randomId } from '../../../../common/random-id.ts';
import { useTree } from '../context.ts';
import { toNumber, toText, type UiNode } from '../tree.ts';
import './media.css';

const MAX_HTML_HEIGHT = 4000;

/** A policy stops neither a redirect nor a `preconnect`. These become `param`, which is empty and does nothing. */
const CONNECTING_TAGS = /<(meta|link|base|iframe|frame|object|embed)(?=[\s/>])/gi;

/** This is the only script that runs in the nested frame. It reports the height, and the links that are clicked. */
const REPORTER = `new ResizeObserver(() => parent.postMessage({ height: document.documentElement.offsetHeight }, '*')).observe(document.documentElement);
addEventListener('click', (event) => {
  const link = event.target.closest('a[href]');
  if (!link) return;
  event.preventDefault();
  const url = link.getAttribute('href');
  if (url.startsWith('#')) (document.getElementById(url.slice(1)) ?? document.getElementsByName(url.slice(1))[0])?.scrollIntoView();
  else parent.postMessage({ url }, '*');
});`;

/** Always uses a frame of its own, even for `sandbox=False`, because the HTML may be a stranger's mail. */
export function Html({ props }: UiNode): JSX.Element {
  const { controller } = useTree();
  const ref = useRef<HTMLIFrameElement>(null);
  const [height, setHeight] = useState(60);
  const nonce = useMemo(randomId, []);
  const { theme } = controller.guest.ctx;
  const [mode, setMode] = useState(theme.get().mode);
  useEffect(() => theme.onChange((next) => setMode(next.mode)), []);
  useEffect(() => {
    function onMessage({ source, data }: MessageEvent): void {
      if (source !== ref.current?.contentWindow) return;
      if (typeof data?.height === 'number') setHeight(data.height);
      if (typeof data?.url === 'string') void controller.run({ action: 'open', url: data.url });
    }
    window.addEventListener('message', onMessage);
    return () => window.removeEventListener('message', onMessage);
  }, []);
  const isPaper = props.theme === 'light';
  const policy = `default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'; script-src 'nonce-${nonce}'`;
  const style = `html{color-scheme:${isPaper ? 'light' : mode};font:14px/1.45 system-ui,sans-serif}body{display:flow-root;margin:${isPaper ? 12 : 0}px}img{max-width:100%}`;
  const content = toText(props.content).replace(CONNECTING_TAGS, '<param');
  const page = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style><script nonce="${nonce}">${REPORTER}</script>${content}`;
  return (
    <iframe
      ref={ref}
      class="ds-imp-html"
      title="Formatted content"
      sandbox="allow-scripts"
      srcdoc={page}
      data-paper={isPaper ? '' : undefined}
      style={{ height: `${clamp(height, 0, toNumber(props.max_height, 0) || MAX_HTML_HEIGHT)}px` }}
    />
  );
}
