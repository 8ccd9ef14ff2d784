import { gzipSync } from 'node:zlib';
import type { OutputChunk } from 'rolldown';
import { findBootChunks, findLazyChunks } from './chunks.ts';
import { bundleGuestScript } from './guest-scripts.ts';
import { SOURCES } from './paths.ts';

/** The size budgets in gzipped kilobytes. The benchmark uses them too. */
export const BUDGETS_KB = { boot: 45, signedIn: 55, shop: 45, guestRuntime: 17 };

export function measureGzipKb(code: string): number {
  return gzipSync(code).length / 1024;
}

export async function measureGuestRuntimeKb(): Promise<number> {
  const scripts = await Promise.all(SOURCES.guestRuntime.map(bundleGuestScript));
  return measureGzipKb(scripts.map(({ code }) => code).join(''));
}

/** Prints each of the site's sizes beside its budget, and throws if one is over. */
export async function checkBudgets(chunks: OutputChunk[]): Promise<void> {
  const firstVisit = [...findBootChunks(chunks), ...findLazyChunks(chunks, [SOURCES.welcome])];
  const signedIn = [...new Set([...firstVisit, ...findLazyChunks(chunks, SOURCES.signedIn)])];
  const shop = findLazyChunks(chunks, SOURCES.shop);
  const sizes = [
    { label: 'A first visit', kb: measureChunksKb(firstVisit), budget: BUDGETS_KB.boot },
    { label: 'The same, signed in', kb: measureChunksKb(signedIn), budget: BUDGETS_KB.signedIn },
    { label: 'Opening the Shop', kb: measureChunksKb(shop), budget: BUDGETS_KB.shop },
    { label: 'Guest runtime', kb: await measureGuestRuntimeKb(), budget: BUDGETS_KB.guestRuntime },
  ];
  for (const { label, kb, budget } of sizes) console.log(`${label}: ${kb.toFixed(1)} of ${budget} KB gzip`);
  const exceeded = sizes.filter(({ kb, budget }) => kb > budget).map(({ label }) => label);
  if (exceeded.length > 0) {
    throw new Error(
      `Over the size budget: ${exceeded.join('; ')}. Load less code up front, or raise the budget in scripts/build/budgets.ts.`,
    );
  }
}

function measureChunksKb(chunks: OutputChunk[]): number {
  return chunks.reduce((sum, { code }) => sum + measureGzipKb(code), 0);
}
