import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { openFrame } from '../../../sandbox/frame.ts';
import type { ThemeMode } from '../../../sdk/theme.ts';
import './renderers.css';

const MAX_HEIGHT = 600;
const COLORS = ['foreground', 'card', 'muted', 'muted-foreground', 'border', 'primary', 'primary-foreground'];

/** Runs in the frame. Writing a new document there keeps the frame's policy, which cannot block WebRTC. */
const START_SCRIPT = `document.currentScript.start = (port, { content, html }) => {
  window.content = content;
  delete window.RTCPeerConnection;
  delete window.webkitRTCPeerConnection;
  document.open();
  document.write(html);
  document.close();
  new ResizeObserver(() => port.postMessage(document.documentElement.offsetHeight)).observe(document.documentElement);
};`;

function createBaseStyle(element: HTMLElement, mode: ThemeMode): string {
  const style = getComputedStyle(element);
  const colors = COLORS.map((name) => `--ds-${name}:${style.getPropertyValue(`--ds-${name}`)}`).join(';');
  const root = `${colors};color-scheme:${mode};color:var(--ds-foreground);background:var(--ds-card)`;
  return `<!doctype html><style>:root{${root};font:14px/1.45 system-ui}body{margin:0}</style>`;
}

interface RendererFrameProps {
  name: string;
  html: string;
  content: string;
  mode: ThemeMode;
}

/** Runs a renderer's page in a sandboxed frame with no network and no `ctx`, once it is in sight. */
export function RendererFrame({ name, html, content, mode }: RendererFrameProps): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);
  const [height, setHeight] = useState(60);
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    const controller = new AbortController();
    const ignore = (): void => {};
    const onPort = (port: MessagePort): void => {
      port.onmessage = ({ data }) =>
        typeof data === 'number' && data >= 0 && setHeight(Math.min(data, MAX_HEIGHT));
      port.postMessage({ script: START_SCRIPT, content, html: createBaseStyle(element, mode) + html });
    };
    const observer = new IntersectionObserver((entries) => {
      if (!entries.some(({ isIntersecting }) => isIntersecting)) return;
      observer.disconnect();
      const listeners = { onPort, onReset: ignore, onLoad: ignore, onBlockedNavigation: ignore };
      openFrame(element, {
        title: name,
        origins: [],
        needsUrl: false,
        scheme: mode,
        signal: controller.signal,
        ...listeners,
      });
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      controller.abort();
    };
  }, [html, content, mode]);
  return <div ref={ref} class="ds-renderer-frame" style={{ height: `${height}px` }} />;
}
