import type { JSX } from 'preact';
import type { AccountProps } from '../account/types.ts';

export function AssistantPanel(_props: AccountProps): JSX.Element | null {
  return null;
}
