/** This is long enough for any browser to have started the download. */
const URL_LIFETIME_MS = 60_000;

/** Downloads a file with a dated name, such as `deskshop-backup-2030-01-31.zip`. */
export function saveFile(content: Blob, stem: string, extension: string): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content);
  // Swedish dates are ISO dates, in the user's own time zone.
  link.download = `${stem}-${new Date().toLocaleDateString('sv')}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MS);
}
