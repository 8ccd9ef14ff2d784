import type { JSX } from 'preact';
import { Heading } from '../../components.tsx';
import type { ServerPageProps } from '../types.ts';

export function ReviewPage(_props: ServerPageProps): JSX.Element {
  return <Heading title="Review" />;
}
