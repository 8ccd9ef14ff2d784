/** WebKit lets no worklet in a sandbox load a blob. Returns a `data:` URL for a module and what it imports. */
export default async function inlineModule(blobUrl: string): Promise<string> {
  let source = await (await fetch(blobUrl)).text();
  for (const url of source.match(/(?<=(from|import)\s*["'])blob:[^"']+/g) ?? []) {
    source = source.replace(url, await inlineModule(url));
  }
  return `data:text/javascript;charset=utf-8,${encodeURIComponent(source).replaceAll("'", '%27')}`;
}
