import pLimit from 'p-limit';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useAction, useTree } from '../context.ts';
import { toLength, toText, type UiNode } from '../tree.ts';
import { Caption, Pressable } from './content.tsx';
import { Link } from './interactive.tsx';
import './media.css';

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
