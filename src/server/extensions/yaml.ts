// In the bundled command, `import('yaml')` gives only a default export, because the package is CommonJS.
export { isMap, parse, parseDocument, stringify } from 'yaml';
