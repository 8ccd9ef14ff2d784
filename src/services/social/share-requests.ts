/** Names a shared card as its notification does: by its owner and its label. */
export interface ShareRequest {
  userId: string;
  label: string;
}

interface ShareRequests {
  /** Set by a desktop that can show shared cards, while someone is signed in. */
  show?(request: ShareRequest): Promise<void>;
}

/** The desktop gets this through `getService`, so it need not load the social service. */
export const createShareRequests = (): ShareRequests => ({});
