import { toBlobUrl } from './blob-urls.ts';
import type { Guest } from './guest.ts';
import { embedPage } from './nested-frames.ts';
import { wrapMethod, wrapProperty } from './patch.ts';
import { rewriteCss } from './stylesheets.ts';

/** The attributes from which the browser loads a file, each with the elements that have it. */
const URL_ATTRIBUTES = new Map([
  ['src', ['img', 'script', 'audio', 'video', 'source', 'track', 'input', 'iframe', 'embed']],
  ['data', ['object']],
  ['href', ['link', 'use', 'image', 'feImage']],
  ['xlink:href', ['use', 'image', 'feImage']],
  ['srcset', ['img', 'source']],
  ['poster', ['video']],
]);
const WATCHED_ATTRIBUTES = [...URL_ATTRIBUTES.keys(), 'style'];
const CANDIDATES = 'style,template,object,[src],[*|href],[srcset],[poster],[style*="("]';

/** Elements hold `blob:` URLs. The bundle reads back what it wrote, which this map keeps by blob URL. */
const originals = new Map<unknown, string>();

function rewriteValue(guest: Guest, element: Element, name: string, value: string): string {
  if (name === 'style') return rewriteCss(guest, value, guest.base);
  if (!URL_ATTRIBUTES.get(name)?.includes(element.localName)) return value;
  if (/^(iframe|embed|object)$/.test(element.localName)) {
    embedPage(guest, element, value);
    return value;
  }
  if (name === 'srcset') return value.replace(/[^\s,]+/g, (reference) => toBlobUrl(guest, reference));
  // Libraries find their own tag by its name. Only in a page's markup is it certain that a script is no module.
  const isClassicScript = element.ownerDocument !== document && element.matches('script:not([type=module])');
  return rewriteUrl(guest, value, isClassicScript ? /./ : undefined);
}

function rewriteUrl(guest: Guest, reference: string, labelled?: RegExp): string {
  const blobUrl = toBlobUrl(guest, reference, guest.base, labelled);
  if (blobUrl !== reference && !reference.startsWith('blob:')) originals.set(blobUrl, reference);
  return blobUrl;
}

/** Returns a function that rewrites the URLs of some tags in markup, for elements that cannot wait to be parsed. */
export function createTagRewriter(guest: Guest, tagNames: string[]): (markup: string) => string {
  const url = new RegExp(
    String.raw`(<(?:${tagNames.join('|')})\b[^<>]*?\s(?:src|href)\s*=\s*["']?)((?<=["'])[^"'<>]+|[^"'\s<>]+)`,
    'gi',
  );
  return (markup) =>
    markup.replace(url, (_, start: string, reference: string) => start + rewriteUrl(guest, reference));
}

function rewriteAttribute(guest: Guest, element: Element, attribute: Attr | null): void {
  if (!attribute?.value) return;
  const value = rewriteValue(guest, element, attribute.name, attribute.value);
  if (value !== attribute.value) attribute.value = value;
}

/** Rewrites the references to the bundle's files in a node and its descendants. */
export function rewriteTree(guest: Guest, root: Element | DocumentFragment): void {
  const descendants = root.firstElementChild ? root.querySelectorAll(CANDIDATES) : [];
  for (const element of root instanceof Element ? [root, ...descendants] : descendants) {
    for (const name of element.getAttributeNames()) {
      if (name === 'style' || URL_ATTRIBUTES.has(name)) {
        rewriteAttribute(guest, element, element.getAttributeNode(name));
      }
    }
    if (element instanceof HTMLTemplateElement) rewriteTree(guest, element.content);
    if (element.localName !== 'style') continue;
    const css = rewriteCss(guest, element.textContent, guest.base);
    if (css !== element.textContent) element.textContent = css;
  }
}

/** An element starts to load as soon as it has a URL, even outside the document, so URLs are rewritten at once. */
function patchSetters(guest: Guest): void {
  const properties: [{ prototype: Element }, ...string[]][] = [
    [HTMLImageElement, 'src', 'srcset'],
    [HTMLMediaElement, 'src'],
    [HTMLSourceElement, 'src'],
    [HTMLScriptElement, 'src'],
    [HTMLLinkElement, 'href'],
    [HTMLIFrameElement, 'src'],
  ];
  function toOriginalUrl(value: string): string {
    const reference = originals.get(value);
    return reference ? new URL(reference, document.baseURI).href : value;
  }
  for (const [{ prototype }, ...names] of properties) {
    for (const name of names) {
      wrapProperty(
        prototype,
        name,
        (element, value, set) => set(rewriteValue(guest, element, name, String(value))),
        toOriginalUrl,
      );
    }
  }

  const { prototype } = Element;
  wrapMethod(
    prototype,
    'setAttribute',
    (set) =>
      function (name: string, value: string) {
        set.call(
          this,
          name,
          URL_ATTRIBUTES.has(name) ? rewriteValue(guest, this, name, String(value)) : value,
        );
      },
  );
  wrapMethod(
    prototype,
    'setAttributeNS',
    (set) =>
      function (namespace: string, name: string, value: string) {
        set.call(this, namespace, name, rewriteValue(guest, this, name, String(value)));
      },
  );
  wrapMethod(
    prototype,
    'getAttribute',
    (get) =>
      function (name: string) {
        const value = get.call(this, name);
        return originals.get(value) ?? value;
      },
  );
  // Firefox and WebKit fire `error` at a link whose first URL is blocked, even if it is replaced at once.
  const rewriteLinks = createTagRewriter(guest, ['link']);
  for (const owner of [prototype, ShadowRoot.prototype]) {
    wrapProperty(owner, 'innerHTML', (root, markup, set) => {
      set(typeof markup === 'string' ? rewriteLinks(markup) : markup);
      rewriteTree(guest, root);
    });
  }
  wrapMethod(
    prototype,
    'insertAdjacentHTML',
    (insert) =>
      function (position: InsertPosition, markup: string) {
        insert.call(this, position, markup);
        // The observer handles an element that is in the document, without searching its older content.
        if (!this.isConnected) rewriteTree(guest, this.parentElement ?? this);
      },
  );
  wrapMethod(
    Range.prototype,
    'createContextualFragment',
    (create) =>
      function (markup: string) {
        const fragment = create.call(this, markup);
        rewriteTree(guest, fragment);
        return fragment;
      },
  );
}

/** Rewrites whatever reaches the document or a shadow root by another route. */
function observeDocument(guest: Guest): void {
  const observer = new MutationObserver((records) => {
    for (const { target, attributeName, addedNodes } of records) {
      const element = target as Element;
      if (attributeName) rewriteAttribute(guest, element, element.getAttributeNode(attributeName));
      for (const node of target.nodeName === 'STYLE' ? [target] : addedNodes) {
        if (node instanceof Element && node.parentNode) rewriteTree(guest, node);
      }
    }
  });
  const observe = <Root extends Node>(root: Root): Root => {
    observer.observe(root, { subtree: true, childList: true, attributeFilter: WATCHED_ATTRIBUTES });
    return root;
  };
  observe(document);
  wrapMethod(
    Element.prototype,
    'attachShadow',
    (attach) =>
      function (options: ShadowRootInit) {
        return observe(attach.call(this, options));
      },
  );
}

export function rewriteAttributes(guest: Guest): void {
  patchSetters(guest);
  observeDocument(guest);
}
