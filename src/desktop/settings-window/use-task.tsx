import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { errorMessage, isCancellation } from '../../common/errors.ts';
import { Note } from '../../ui/controls.tsx';

interface Task {
  isBusy: boolean;
  /** Shows the activity, or the last failure. */
  status: JSX.Element;
  /** Shows `activity` while `work` runs, and reports its failure under `title`. */
  run(activity: string, title: string, work: () => Promise<void>): Promise<void>;
}

/** Tracks something slow that the user asked for, for a section that shows its progress and failure in place. */
export function useTask(): Task {
  const [activity, setActivity] = useState('');
  const [problem, setProblem] = useState<{ title: string; message: string }>();
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (problem) element.current?.scrollIntoView({ block: 'nearest' });
  }, [problem]);
  return {
    isBusy: activity !== '',
    status: (
      <div ref={element} class="ds-settings-status" aria-live="polite">
        {activity && <Note>{activity}</Note>}
        {problem && (
          <Note tone="danger" alert>
            <b>{problem.title}.</b> {problem.message}
          </Note>
        )}
      </div>
    ),
    async run(text, title, work) {
      setProblem(undefined);
      setActivity(text);
      await work().catch((error: unknown) => {
        if (!isCancellation(error)) setProblem({ title, message: errorMessage(error) });
      });
      setActivity('');
    },
  };
}
