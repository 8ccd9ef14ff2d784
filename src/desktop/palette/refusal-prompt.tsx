import type { JSX } from 'preact';
import type { CodeManifest } from '../../bundle/bundle.ts';
import { onAbort } from '../../common/abort.ts';
import type { Refusal } from '../../services/commands/service.ts';
import type { DesktopContext } from '../context.ts';
import { AcceptButton, QuestionText } from '../permissions/permission-prompt.tsx';
import { createQuestion } from '../permissions/question.ts';

interface RefusalPromptProps {
  desktop: DesktopContext;
  manifest: CodeManifest;
  refusal: Refusal;
  /** `isAllowed` is false if the user could only ask an administrator. */
  onAnswered(isAllowed: boolean): void;
}

/** Offers what a command was refused. The view that ran it may be hidden, and so has no prompt of its own. */
export function RefusalPrompt({
  desktop,
  manifest,
  refusal,
  onAnswered,
}: RefusalPromptProps): JSX.Element | null {
  const question = createQuestion(desktop, manifest, [refusal.need]);
  if (!question) return null;
  const { isRequest } = question;

  const accept = async (): Promise<void> => {
    await question.accept(question.needs);
    if (isRequest) onAnswered(false);
    // What was allowed restarts the frame, and the command must not reach the old one.
    else onAbort(refusal.frameSignal, () => onAnswered(true));
  };
  return (
    <div class="ds-permission-prompt" role="status">
      <QuestionText question={question} />
      <AcceptButton
        desktop={desktop}
        label={isRequest ? question.acceptLabel : 'Allow and run again'}
        accept={accept}
      />
    </div>
  );
}
