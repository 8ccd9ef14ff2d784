/** A module's compiled form is kept beside its source, so a bundle can be read again. */
export const COMPILED = '.compiled.js';
