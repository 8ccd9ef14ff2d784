/** The suffix of a compiled module. It is stored beside its source, so that the bundle can be read again. */
export const COMPILED_SUFFIX = '.compiled.js';
