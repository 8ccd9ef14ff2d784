import { BUNDLE_URL } from '../protocol.ts';
import type { Guest } from './guest.ts';
import { rewriteCss } from './stylesheets.ts';

const ATTRIBUTES = ['src', 'href', 'poster', 'srcset', 'style'];

/**
 * Returns the `blob:` URL for a reference to one of the bundle's files. Any other reference is returned
 * unchanged.
 */
function toBlobUrl(guest: Guest, reference: unknown, from: string): string {
  const text = String(reference);
  const path = /^[^#]/.test(text) && guest.resolve(text, from);
  return path ? guest.url(path) + (text.match(/#.*/)?.[0] ?? '') : text;
}

/** Rewrites the references to the bundle's files in an element and its descendants. */
export function rewriteTree(guest: Guest, root: Element, from: string): void {
  for (const element of [root, ...root.querySelectorAll(`style,[${ATTRIBUTES.join('],[')}]`)]) {
    for (const name of ATTRIBUTES) rewriteAttribute(guest, element, name, from);
    if (element.localName !== 'style') continue;
    const css = rewriteCss(guest, element.textContent, from);
    if (css !== element.textContent) element.textContent = css;
  }
}

function rewriteAttribute(guest: Guest, element: Element, name: string, from: string): void {
  const old = element.getAttribute(name);
  if (!old || element.localName === 'base') return;
  const value =
    name === 'style'
      ? rewriteCss(guest, old, from)
      : old.replace(name === 'srcset' ? /[^\s,]+/g : /.+/s, (reference) => toBlobUrl(guest, reference, from));
  if (value !== old) element.setAttribute(name, value);
}

/** Lets the bundle's code and markup name its files by relative path. */
export default function enableRelativePaths(guest: Guest): void {
  const rewrite = (reference: unknown): string => toBlobUrl(guest, reference, document.baseURI);

  const nativeFetch = fetch;
  window.fetch = async (input, options) => {
    const url = new URL(input instanceof Request ? input.url : input, document.baseURI).href;
    if (!url.startsWith(BUNDLE_URL)) return nativeFetch(input, options);
    const file = guest.files.get(guest.resolve(url) ?? '');
    return new Response(file?.blob(), { status: file ? 200 : 404 });
  };

  const { open } = XMLHttpRequest.prototype;
  XMLHttpRequest.prototype.open = function (this: XMLHttpRequest, ...args: unknown[]): void {
    Reflect.apply(open, this, args.with(1, rewrite(args[1])));
  };

  // These elements start loading before they are in the document, where the observer would find them.
  for (const { prototype } of [HTMLImageElement, HTMLMediaElement, HTMLScriptElement]) {
    const set = Object.getOwnPropertyDescriptor(prototype, 'src')?.set;
    Object.defineProperty(prototype, 'src', {
      set(value: unknown): void {
        set?.call(this, rewrite(value));
      },
    });
  }
  for (const name of ['Audio', 'Worker'] as const) {
    const construct = (target: typeof Worker, args: unknown[], subclass: typeof Worker): Worker =>
      Reflect.construct(target, args.length ? args.with(0, rewrite(args[0])) : args, subclass);
    Reflect.set(window, name, new Proxy(window[name], { construct } as ProxyHandler<object>));
  }

  const observer = new MutationObserver((records) => {
    for (const { target, attributeName, addedNodes } of records) {
      if (attributeName) rewriteAttribute(guest, target as Element, attributeName, document.baseURI);
      for (const node of target.nodeName === 'STYLE' ? [target] : addedNodes) {
        if (node instanceof Element) rewriteTree(guest, node, document.baseURI);
      }
    }
  });
  const observe = <Root extends Node>(root: Root): Root => {
    observer.observe(root, { subtree: true, childList: true, attributeFilter: ATTRIBUTES });
    return root;
  };
  observe(document);
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (options: ShadowRootInit): ShadowRoot {
    return observe(attachShadow.call(this, options));
  };
}
