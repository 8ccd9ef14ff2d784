import { type Confirmations, createConfirmations } from '../helpers/confirmations.ts';

export interface SocialQuestion {
  title: string;
  /** The bundle that asks. */
  callerLabel: string;
  consequence: string;
  confirmLabel: string;
}

/** The desktop gets this through `getService`, so it can show a question without loading the social service. */
export const createSocialConfirmations = (): Confirmations<SocialQuestion> => createConfirmations();
