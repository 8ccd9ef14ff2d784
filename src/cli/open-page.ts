import open from 'open';

/** Opens the user's own browser, if there is one. The URL has been printed either way. */
export async function openPage(url: string): Promise<void> {
  const opener = await open(url).catch(() => undefined);
  opener?.on('error', () => {});
}
