import { isWebKit } from '../../common/browser.ts';
import { rewriteAttributes } from './attributes.ts';
import { toBlobUrl } from './blob-urls.ts';
import type { Guest } from './guest.ts';
import type inlineModule from './inline-module.ts';
import { evaluateScript } from './load-script.ts';
import { serveNestedFrames } from './nested-frames.ts';
import { mapArgument, mapConstructorArgument, wrapMethod } from './patch.ts';
import { serveRequests } from './requests.ts';
import { toBundleUrl } from './resolve.ts';
import { prepareStylesheets, rewriteCss } from './stylesheets.ts';
import { patchWorker } from './workers.ts';

/** Lets every web API that takes a URL load the bundle's own files, as if a server had them. */
export function serveBundleFiles(guest: Guest): Promise<void> {
  const toUrl = (reference: string): string => toBlobUrl(guest, reference);
  const toCss = (css: string): string => rewriteCss(guest, css, guest.base);

  serveRequests(guest);
  rewriteAttributes(guest);
  serveNestedFrames(guest);
  patchWorker(guest, async () => ({
    script: await guest.frame.call('getScript', { name: 'worker' }),
    files: guest.initData.files,
    webRoot: guest.webRoot,
  }));
  for (const name of ['replace', 'replaceSync', 'insertRule'] as const) {
    mapArgument(CSSStyleSheet.prototype, name, 0, toCss);
  }
  wrapMethod(
    Element.prototype,
    'animate',
    (animate) =>
      function (keyframes: Keyframe[], options?: KeyframeAnimationOptions) {
        return animate.call(this, mapStrings(keyframes, toCss), options);
      },
  );
  mapConstructorArgument('FontFace', 1, toCss);
  mapConstructorArgument('Audio', 0, toUrl);
  wrapMethod(
    window.Worklet?.prototype,
    'addModule',
    (add) =>
      async function (reference: string, options?: WorkletOptions) {
        const url = toUrl(String(reference));
        if (!isWebKit() || !url.startsWith('blob:')) return add.call(this, url, options);
        const inline = await evaluateScript<typeof inlineModule>(
          guest.frame.call('getScript', { name: 'inlineModule' }),
        );
        return add.call(this, await inline(url), options);
      },
  );
  guest.listen('securitypolicyviolation', (event) => reportViolation(guest, event));
  return prepareStylesheets(guest);
}

/** Converts each string in nested arrays and plain objects. */
function mapStrings<Value>(value: Value, convert: (text: string) => string): Value {
  const map = (each: unknown): unknown => mapStrings(each, convert);
  if (typeof value === 'string') return convert(value) as Value;
  if (Array.isArray(value)) return value.map(map) as Value;
  if (value?.constructor !== Object) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, map(each)])) as Value;
}

/** A URL that was not rewritten is blocked by the policy, which is how a missing file comes to light. */
function reportViolation(
  guest: Guest,
  { blockedURI, effectiveDirective }: SecurityPolicyViolationEvent,
): void {
  const path = URL.canParse(blockedURI) ? guest.toPath(blockedURI) : undefined;
  if (path === undefined) guest.post({ type: 'blocked', url: blockedURI });
  // The browser hides the path of a frame or an object.
  else if (/^(frame|object)-src/.test(effectiveDirective)) return;
  else if (!guest.files.has(path)) {
    guest.post({ type: 'missing', path, isScript: effectiveDirective.startsWith('script-src') });
  } else if (!guest.isServed(path)) guest.post({ type: 'blocked', url: toBundleUrl(path) });
}
