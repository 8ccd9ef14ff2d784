// This file says which code in `src/` may import which. `npm run lint` enforces it, and also forbids cycles.
// Every kind of import counts: type-only, dynamic, `?guest` and CSS. All paths are relative to `src/`.

export interface Layer {
  /** A folder, or a single file. */
  path: string;
  /** Narrows the layers that this one may import from. */
  importsOnly?: string[];
  /** Lists files in lower layers that this one must not import. */
  neverImports?: string[];
  /** Allows it to import Node's built-in modules. */
  usesNode?: boolean;
}

/** These layers run both in Node and in the browser. */
const PORTABLE = ['catalog', 'formats', 'protocol', 'sdk', 'archive', 'bundle', 'forms', 'common'];

/** The UI never opens the database. It uses what the installer and the registry expose. */
const STORE_INTERNALS = ['store/database.ts', 'store/open-database.ts', 'store/store.ts', 'store/data.ts'];

/** A layer may import only from the rows below its own, and never from another layer in its row. */
export const LAYERS: (string | Layer)[][] = [
  ['index.ts'],
  [
    'hosts/site',
    'hosts/embed',
    'hosts/wordpress',
    'hosts/author',
    { path: 'cli', importsOnly: ['server', ...PORTABLE], usesNode: true },
  ],
  ['app', { path: 'server', importsOnly: PORTABLE, usesNode: true }],
  [
    { path: 'shop', neverImports: STORE_INTERNALS },
    { path: 'desktop', neverImports: STORE_INTERNALS },
  ],
  ['sync'],
  ['registry'],
  ['installer'],
  ['catalog', 'formats'],
  ['services'],
  ['sandbox', 'store', 'ui'],
  ['protocol', 'sdk'],
  ['archive'],
  ['bundle'],
  ['forms'],
  ['common', 'assets.d.ts'],
];

/** Only the layer itself may import from its subfolders, apart from the ones listed here. */
export const PUBLIC_SUBFOLDERS: Record<string, string[]> = { formats: ['native'] };
