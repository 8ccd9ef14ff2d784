const sheets: CSSStyleSheet[] = [];
const roots = new Set<Document | ShadowRoot>();

/** The build turns each `import './x.css'` into a call of this function, so that styles load with their code. */
export function addStyles(css: string): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(css);
  sheets.push(sheet);
  for (const root of roots) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/** Applies every stylesheet to `root`, including those loaded later. Returns a function that removes them. */
export function adoptStyles(root: Document | ShadowRoot): () => void {
  roots.add(root);
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, ...sheets];
  return () => {
    roots.delete(root);
    root.adoptedStyleSheets = root.adoptedStyleSheets.filter((sheet) => !sheets.includes(sheet));
  };
}
