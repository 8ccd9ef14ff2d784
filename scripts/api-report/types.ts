import {
  appendFileSync,
  cpSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { listFiles } from '../build/list-files.ts';
import { ROOT } from '../build/paths.ts';

/** This type is inferred by zod, so its declaration is made of zod's internals. The schema covers its fields. */
const MANIFEST_TYPE = /^(export type ManifestFile = )z\.input<typeof \w+>;/m;

const GLOBAL_BLOCK = /^declare global \{$.*?^\}$/gms;

/**
 * Returns every declaration that the package's entry exports or refers to, sorted by name and without comments
 * or file names. `typesDir` is a built `dist/types`.
 */
export async function reportTypes(typesDir: string): Promise<string[]> {
  const workDir = mkdtempSync(join(tmpdir(), 'deskshop-api-report-'));
  try {
    cpSync(typesDir, workDir, { recursive: true });
    await prepareDeclarations(workDir);
    // The declarations import types from packages.
    symlinkSync(join(ROOT, 'node_modules'), join(workDir, 'node_modules'), 'junction');
    const [, declarations = ''] = runExtractor(workDir).split(/^```.*$/m);
    return declarations.split('\n').filter((line) => line.trim() && !line.trim().startsWith('//'));
  } finally {
    rmSync(workDir, { recursive: true });
  }
}

/** Hides zod's internals, and exports each `declare global` block as a namespace, since API Extractor skips them. */
async function prepareDeclarations(workDir: string): Promise<void> {
  const globalExports: string[] = [];
  for (const file of await listFiles(workDir)) {
    const text = readFileSync(join(workDir, file), 'utf8')
      .replace(MANIFEST_TYPE, "$1'See Manifest fields';")
      .replace(GLOBAL_BLOCK, (block) => {
        const name = `DeclaredGlobally${globalExports.length + 1}`;
        globalExports.push(`export { ${name} } from './${file.replace(/\.d\.ts$/, '.ts')}';\n`);
        return block.replace('declare global', `export declare namespace ${name}`);
      });
    writeFileSync(join(workDir, file), text);
  }
  appendFileSync(join(workDir, 'index.d.ts'), globalExports.join(''));
}

function runExtractor(workDir: string): string {
  const entry = join(workDir, 'index.d.ts');
  const packageJson = join(workDir, 'package.json');
  writeFileSync(packageJson, JSON.stringify({ name: 'deskshop', version: '0.0.0' }));
  const compilerOptions = {
    strict: true,
    skipLibCheck: true,
    module: 'preserve',
    lib: ['es2023', 'dom'],
    types: [],
  };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: packageJson,
    configObject: {
      projectFolder: workDir,
      mainEntryPointFilePath: entry,
      newlineKind: 'lf',
      compiler: { overrideTsconfig: { compilerOptions, files: [entry] } },
      apiReport: {
        enabled: true,
        includeForgottenExports: true,
        reportFileName: 'report',
        reportFolder: workDir,
        reportTempFolder: workDir,
      },
    },
  });
  const errors: string[] = [];
  Extractor.invoke(config, {
    localBuild: true,
    messageCallback(message) {
      message.handled = true;
      if (message.logLevel === 'error') errors.push(message.formatMessageWithLocation(workDir));
    },
  });
  if (errors.length > 0) throw new Error(`API Extractor could not read the types:\n${errors.join('\n')}`);
  return readFileSync(join(workDir, 'report.api.md'), 'utf8');
}
