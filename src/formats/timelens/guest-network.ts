import { WidgetGatewayError } from './guest-errors.ts';

/** `client.fetch`. It is the frame's own `fetch`, so it reaches only the origins that the user has allowed. */
export async function fetchUrl(url: string, options?: RequestInit): Promise<Response> {
  try {
    return await fetch(url, options);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new WidgetGatewayError(
      'network_error',
      `${url} could not be fetched. Its origin must be allowed on the card, and its server must allow cross-origin requests, unless the user sends this widget's requests through a Deskshop server.`,
    );
  }
}

export async function loadMedia(
  url: string,
): Promise<{ kind: 'data_url'; content_type: string; url: string }> {
  const response = await fetchUrl(url);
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
