// `scripts/build/library.ts` generates these modules.

/** The worker that reads zips, as one script. */
declare module 'inline:read-worker' {
  const source: string;
  export default source;
}

/** Every Dashicon's markup by name. */
declare module 'inline:dashicons' {
  const icons: Record<string, string>;
  export default icons;
}
