const SLICE_BYTES = 512 * 1024;

/** The SHA-256 of `bytes` in hex, worked out without blocking the page. */
export async function digest(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  // A plain-http site has no `crypto.subtle`.
  const hash = crypto.subtle ? await crypto.subtle.digest('SHA-256', bytes) : await hashInSlices(bytes);
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

async function hashInSlices(bytes: Uint8Array): Promise<Uint8Array> {
  const { sha256 } = await import('@noble/hashes/sha2.js');
  const hash = sha256.create();
  for (let offset = 0; offset < bytes.length; offset += SLICE_BYTES) {
    hash.update(bytes.subarray(offset, offset + SLICE_BYTES));
    await new Promise((resolve) => setTimeout(resolve));
  }
  return hash.digest();
}
