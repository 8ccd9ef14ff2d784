/** A stylesheet is adopted by the desktop's root when its importer loads. */
declare module '*.css';

/** `file.ts?guest` is that file, bundled into a script to run inside a frame. */
declare module '*?guest' {
  const source: string;
  export default source;
}

/** The package's version, filled in by the build. */
declare const DESKSHOP_VERSION: string;
