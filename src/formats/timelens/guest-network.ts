import type { Guest } from '../../sandbox/guest/guest.ts';
import { WidgetGatewayError } from './guest-errors.ts';

/** `client.fetch`. It reaches the origins that the user has allowed, through the server if there is one. */
export async function fetchUrl({ ctx }: Guest, url: string, options?: RequestInit): Promise<Response> {
  try {
    return await ctx.fetch(url, options);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new WidgetGatewayError('network_error', `${url} could not be fetched. ${error.message}`);
  }
}

export async function loadMedia(
  guest: Guest,
  url: string,
): Promise<{ kind: 'data_url'; content_type: string; url: string }> {
  const response = await fetchUrl(guest, url);
  if (!response.ok) throw new WidgetGatewayError('network_error', `${url} answered with ${response.status}.`);
  const blob = await response.blob();
  if (!/^(image|audio|video)\//.test(blob.type)) {
    throw new WidgetGatewayError('invalid_response', `${url} is not an image, audio or video.`);
  }
  const dataUrl = await new Promise<string>((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as string);
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
  return { kind: 'data_url', content_type: blob.type, url: dataUrl };
}
