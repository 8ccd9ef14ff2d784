/** The worker that reads zips, as one script. `scripts/build/library.ts` makes it. */
declare module 'packed:read-worker' {
  const source: string;
  export default source;
}

/** Every Dashicon's markup by name. Likewise. */
declare module 'packed:dashicons' {
  const icons: Record<string, string>;
  export default icons;
}
