/** Returns false if the browser refuses, or has no clipboard API, as on plain http. */
export async function tryCopyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
