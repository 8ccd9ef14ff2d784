import type { JSX } from 'preact';
import { lazy } from '../../ui/lazy.tsx';
import { Editor } from './editor.tsx';
import type { EditorProps } from './types.ts';

const JobForm = lazy(async () => (await import('./jobs/job-form.tsx')).JobForm);

/** A job has a form of its own, and the other types share one. */
export function AnyEditor(props: EditorProps): JSX.Element {
  return props.type === 'job' ? <JobForm {...props} /> : <Editor {...props} />;
}
