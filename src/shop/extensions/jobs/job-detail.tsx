import type { JSX } from 'preact';
import type { DetailProps } from '../types.ts';

export function JobDetail(_props: DetailProps): JSX.Element | null {
  return null;
}
