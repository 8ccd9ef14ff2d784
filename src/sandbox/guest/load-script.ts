/** Returns the default export of a guest script that the page sends on demand. */
export async function evaluateScript<Export>(script: Promise<string>): Promise<Export> {
  return Function(`return ${await script}`)();
}
