// Import this on first use. In the bundled command, `import('yaml')` gives only a default export.
import { type Document, isScalar, parseDocument, visit } from 'yaml';

export { stringify } from 'yaml';

/** Throws at the first error. The library's own check for repeated keys takes quadratic time. */
export function parseYaml(text: string): Document {
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), { logLevel: 'error', uniqueKeys: false });
  if (document.errors[0]) throw document.errors[0];
  visit(document, {
    Map(_key, { items }) {
      const seen = new Set<string>();
      for (const { key } of items) {
        const name = String(isScalar(key) ? key.value : key);
        if (seen.has(name)) throw new Error(`It has the key "${name}" twice.`);
        seen.add(name);
      }
    },
  });
  return document;
}
