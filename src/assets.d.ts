/** The desktop's root adopts a stylesheet when the module that imports it loads. */
declare module '*.css';

/** `file.ts?guest` is the text of that file, bundled into a guest script that runs inside a frame. */
declare module '*?guest' {
  const source: string;
  export default source;
}

/** The package's version, filled in by the build. */
declare const DESKSHOP_VERSION: string;
