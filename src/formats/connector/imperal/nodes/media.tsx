import pLimit from 'p-limit';
import type { JSX } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { clamp } from '../../../../common/math.ts';
import { randomId } from '../../../../common/random-id.ts';
import { useAction, useTree } from '../context.ts';
import { toLength, toNumber, toText, type UiNode } from '../tree.ts';
import { Caption, Pressable } from './content.tsx';
import { Link } from './interactive.tsx';
import './media.css';

const MAX_HTML_HEIGHT = 4000;
/** A list of avatars must not use up the calls that the server allows a user at a time. */
const limitRequests = pLimit(4);
const isRemote = (url: string): boolean => /^https?:/i.test(url);

/** Returns a URL that the frame may load: `undefined` while the server is fetching it, and `null` if there is none. */
function useMedia(source: unknown): string | null | undefined {
  const { client } = useTree().controller;
  const url = toText(source);
  const [loaded, setLoaded] = useState<{ url: string; data: string | null }>();
  useEffect(() => {
    if (!isRemote(url)) return;
    let isCurrent = true;
    limitRequests(() => (isCurrent ? client.request<string>('media', { url }) : null))
      .catch(() => null)
      .then((data) => isCurrent && setLoaded({ url, data }));
    return () => {
      isCurrent = false;
    };
  }, [url]);
  if (!isRemote(url)) return url.startsWith('data:') ? url : null;
  return loaded?.url === url ? loaded.data : undefined;
}

function Unavailable({ name, source }: { name: string; source: unknown }): JSX.Element {
  const href = toText(source);
  return (
    <span class="ds-imp-missing">
      {name} cannot be shown here. {isRemote(href) && <Link type="Link" props={{ label: 'Open it', href }} />}
    </span>
  );
}

export function Image({ props }: Pick<UiNode, 'props'>): JSX.Element {
  const { run } = useAction();
  const src = useMedia(props.src);
  const alt = toText(props.alt);
  const style = {
    width: toLength(props.width),
    height: toLength(props.height),
    objectFit: toText(props.object_fit) || 'contain',
  };
  return (
    <figure class="ds-imp-media">
      {src === null && <Unavailable name={alt || 'This picture'} source={props.src} />}
      {src && (
        <Pressable class="" onClick={Boolean(props.on_click) && (() => run(props.on_click))}>
          <img src={src} alt={alt} style={style} />
        </Pressable>
      )}
      <Caption value={props.caption} />
    </figure>
  );
}

export function Avatar({ props }: UiNode): JSX.Element {
  const src = useMedia(props.src);
  return (
    <span class="ds-imp-avatar" data-size={toText(props.size)}>
      {src ? <img src={src} alt="" /> : [...toText(props.fallback ?? '?')].slice(0, 2).join('')}
    </span>
  );
}

/** Draws a `Video` or an `Audio`. */
export function Player({ type, props }: UiNode): JSX.Element {
  const src = useMedia(props.src);
  const poster = useMedia(props.poster) ?? undefined;
  const shared = {
    src: src ?? undefined,
    'aria-label': toText(props.title) || type,
    controls: props.controls !== false,
    autoplay: Boolean(props.autoplay),
    loop: Boolean(props.loop),
    muted: Boolean(props.muted),
  };
  const size = { width: toLength(props.width), height: toLength(props.height) };
  return (
    <figure class="ds-imp-media">
      {src === null ? (
        <Unavailable name={`This ${type.toLowerCase()}`} source={props.src} />
      ) : type === 'Video' ? (
        <video {...shared} poster={poster} style={size} />
      ) : (
        <audio {...shared} />
      )}
      <Caption value={props.title} />
    </figure>
  );
}

/** This is the only script that runs in the nested frame. It reports the height, and the links that are clicked. */
const REPORTER = `new ResizeObserver(() => parent.postMessage({ height: document.documentElement.offsetHeight }, '*')).observe(document.documentElement);
addEventListener('click', (event) => {
  const link = event.target.closest('a[href]');
  if (!link) return;
  event.preventDefault();
  parent.postMessage({ url: link.getAttribute('href') }, '*');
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
  const page = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style><script nonce="${nonce}">${REPORTER}</script>${toText(props.content)}`;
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
