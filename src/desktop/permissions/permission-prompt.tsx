import { createPortal, type JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Need } from '../../bundle/permissions.ts';
import { errorMessage } from '../../common/errors.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import type { DesktopContext } from '../context.ts';
import { getOrigin, getQuestion, type Question } from './question.ts';
import './permission-prompt.css';

/**
 * A widget controls when the prompt appears, so Allow is disabled at first. Otherwise it could receive a
 * click meant for the widget.
 */
const ALLOW_DELAY_MS = 600;

interface PromptProps {
  desktop: DesktopContext;
  slug: string;
  label: string;
  permissions: readonly Need[];
  /** Makes it a small button that opens the offer in a dialog, for views that have no room to spare. */
  compact?: boolean;
}

/** Shows what a bundle was denied, and offers to allow it: one thing at a time, or many origins in a list. */
export function PermissionPrompt(props: PromptProps): JSX.Element | null {
  const { desktop, label, permissions, compact } = props;
  const question = getQuestion(desktop, props, permissions);
  // The dialog is drawn in the root, because a card may have another theme. It keeps the question that it opened
  // with, so that a bundle cannot add an origin to a list that the user has already read.
  const [opened, setOpened] = useState<{ question: Question; root: Element | null }>();
  if (!question) return null;

  const title = `${label} needs permission`;
  const open = (event: { currentTarget: HTMLElement }): void =>
    setOpened({ question, root: event.currentTarget.closest('.ds-root') });
  const dialog =
    opened?.root &&
    opened.question.needs[0] === question.needs[0] &&
    createPortal(
      <QuestionDialog
        desktop={desktop}
        title={title}
        question={opened.question}
        onClose={() => setOpened(undefined)}
      />,
      opened.root,
    );

  if (compact) {
    return (
      <div class="ds-permission-badge">
        <span role="status">
          <button type="button" aria-haspopup="dialog" aria-label={title} title={title} onClick={open}>
            <Icon name="shield" size={13} />
            <span>Needs permission</span>
          </button>
        </span>
        {dialog}
      </div>
    );
  }
  return (
    <div class="ds-permission-prompt" role="status">
      <QuestionText question={question} />
      <div>
        {question.needs.length > 1 ? (
          <button type="button" class="ds-button ds-button-primary" aria-haspopup="dialog" onClick={open}>
            Review
          </button>
        ) : (
          <Answers key={question.needs[0]} desktop={desktop} question={question} chosen={question.needs} />
        )}
      </div>
      {dialog}
    </div>
  );
}

export function QuestionText({ question: { lead, text, note } }: { question: Question }): JSX.Element {
  return (
    <p>
      <small>{lead}</small>
      {text}
      {note && <small>{note}</small>}
    </p>
  );
}

interface QuestionProps {
  desktop: DesktopContext;
  question: Question;
}

function QuestionDialog({
  title,
  onClose,
  ...props
}: QuestionProps & { title: string; onClose(): void }): JSX.Element {
  const { needs } = props.question;
  const [chosen, setChosen] = useState(needs);
  const toggle = (need: Need): void =>
    setChosen(chosen.includes(need) ? chosen.filter((other) => other !== need) : [...chosen, need]);
  return (
    <Dialog
      title={title}
      class="ds-permission-dialog"
      footer={<Answers {...props} chosen={chosen} />}
      onClose={onClose}
    >
      <QuestionText question={props.question} />
      {needs.length > 1 &&
        needs.toSorted().map((need) => (
          <label key={need}>
            <input type="checkbox" checked={chosen.includes(need)} onChange={() => toggle(need)} />
            {getOrigin(need)}
          </label>
        ))}
    </Dialog>
  );
}

function Answers({ desktop, question, chosen }: QuestionProps & { chosen: Need[] }): JSX.Element {
  async function accept(): Promise<void> {
    await question.accept(chosen);
    const declined = question.needs.filter((need) => !chosen.includes(need));
    if (declined.length > 0) question.ignore(declined);
  }
  return (
    <>
      <button type="button" class="ds-button ds-button-quiet" onClick={() => question.ignore(question.needs)}>
        Ignore
      </button>
      <AcceptButton
        desktop={desktop}
        label={question.acceptLabel}
        disabled={chosen.length === 0}
        accept={accept}
      />
    </>
  );
}

interface AcceptButtonProps {
  desktop: DesktopContext;
  label: string;
  disabled?: boolean;
  accept(): Promise<void>;
}

export function AcceptButton({ desktop, label, disabled, accept }: AcceptButtonProps): JSX.Element {
  const [canAccept, setCanAccept] = useState(false);
  useEffect(() => {
    const timer = setTimeout(setCanAccept, ALLOW_DELAY_MS, true);
    return () => clearTimeout(timer);
  }, []);
  return (
    <button
      type="button"
      class="ds-button ds-button-primary"
      disabled={!canAccept || disabled}
      onClick={() => accept().catch((error) => desktop.toasts.show(errorMessage(error), { tone: 'error' }))}
    >
      {label}
    </button>
  );
}
