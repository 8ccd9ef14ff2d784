const BARE_IMPORT = /\b(?:from|import)\s*(?:\(\s*)?["'`](react(?:-dom)?(?:\/[\w-]+)?)["'`]/g;
/** React's error 527, as a production build of its renderer throws it. */
const VERSION_CHECK = /\(\s*527\s*,\s*[\w$.]+\s*,\s*["'`](19\.[\w.-]+)["'`]\s*\)/;

/**
 * `core` is React without `react-dom/client`, which is most of its size, and which ODD's apps bundle
 * themselves.
 */
export function detectReactUse(scripts: string[]): 'renderer' | 'core' | undefined {
  const names = scripts.flatMap((script) => [...script.matchAll(BARE_IMPORT)].map((match) => match[1]));
  if (names.includes('react-dom/client')) return 'renderer';
  return names.length ? 'core' : undefined;
}

/** Returns the version of React 19 that a renderer bundled into these scripts requires. */
export function findExpectedReactVersion(scripts: string[]): string | undefined {
  return scripts.map((script) => script.match(VERSION_CHECK)?.[1]).find(Boolean);
}
