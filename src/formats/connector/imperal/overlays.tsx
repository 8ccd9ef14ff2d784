// What appears over the panels: questions, results and messages.
import { createPortal, type JSX } from 'preact';
import { useEffect, useMemo } from 'preact/hooks';
import type { Drawing } from '../../../protocol/imperal.ts';
import { Button } from '../../../ui/controls.tsx';
import { Dialog } from '../../../ui/dialog.tsx';
import { modals } from '../../../ui/modals.ts';
import { ResultView } from '../views/function-list.tsx';
import { type Controller, FUNCTIONS_TAB } from './controller.ts';
import { createDrafts } from './drafts.ts';
import { Banner, Progress } from './nodes/feedback.tsx';
import { SecretsDialog } from './secrets-dialog.tsx';
import { isNode } from './tree.ts';
import { TreeView } from './tree-view.tsx';

const SUCCESS_MS = 4000;
const PROGRESS_MS = 30_000;
const FLOATING_TYPES = ['Toast', 'Modal', 'Dialog', 'SlideOver'];

interface ControllerProps {
  controller: Controller;
}

function QuestionDialog({ controller }: ControllerProps): JSX.Element | null {
  const question = controller.question.value;
  if (!question) return null;
  function answer(isConfirmed: boolean): void {
    controller.question.value = undefined;
    question?.answer(isConfirmed);
  }
  const footer = (
    <>
      <Button onClick={() => answer(false)}>Cancel</Button>
      <Button variant="primary" onClick={() => answer(true)}>
        Continue
      </Button>
    </>
  );
  return (
    <Dialog title="Please confirm" footer={footer} onClose={() => answer(false)}>
      <p class="ds-imp-text">{question.message}</p>
    </Dialog>
  );
}

function OverlayDialog({ controller }: ControllerProps): JSX.Element | null {
  const overlay = controller.overlay.value;
  function onClose(): void {
    controller.overlay.value = undefined;
  }
  if (!overlay) return null;
  if (overlay.kind === 'secrets') return <SecretsDialog client={controller.client} onClose={onClose} />;
  if (overlay.kind === 'data') {
    return (
      <Dialog title={overlay.title} size="medium" onClose={onClose}>
        <div class="ds-imp-stack">
          <ResultView result={overlay.result} />
        </div>
      </Dialog>
    );
  }
  function showFunctions(): void {
    onClose();
    controller.showTab(FUNCTIONS_TAB);
  }
  return (
    <Dialog
      title="There is no chat here"
      onClose={onClose}
      footer={
        <Button variant="primary" onClick={showFunctions}>
          Show functions
        </Button>
      }
    >
      <div class="ds-imp-stack">
        <p>On Imperal, this would ask its assistant:</p>
        <p class="ds-imp-card ds-imp-text">{overlay.message}</p>
        <p>You can run the extension’s functions yourself instead.</p>
      </div>
    </Dialog>
  );
}

function ResultUi({
  controller,
  title,
  drawing,
}: ControllerProps & { title: string; drawing: Drawing }): JSX.Element {
  const drafts = useMemo(createDrafts, []);
  const tree = <TreeView controller={controller} drawing={drawing} drafts={drafts} />;
  if (isNode(drawing.ui) && FLOATING_TYPES.includes(drawing.ui.type)) return tree;
  function close(): void {
    controller.resultUi.value = undefined;
  }
  return (
    <Dialog title={title} size="medium" edited={!drafts.isEmpty.value} onClose={close}>
      <div class="ds-imp-stack">{tree}</div>
    </Dialog>
  );
}

/** Shows a message in the topmost dialog if there is one, because everything outside it is covered. */
function Messages({ controller: { message, progress } }: ControllerProps): JSX.Element {
  function dismiss(): void {
    message.value = undefined;
  }
  useEffect(() => {
    const timer = message.value?.variant === 'success' ? setTimeout(dismiss, SUCCESS_MS) : undefined;
    return () => clearTimeout(timer);
  }, [message.value]);
  useEffect(() => {
    // A process that crashes never says that it has ended.
    const timer =
      progress.value &&
      setTimeout(() => {
        progress.value = undefined;
      }, PROGRESS_MS);
    return () => clearTimeout(timer);
  }, [progress.value]);
  const content = (
    <div class="ds-imp-messages">
      {progress.value && (
        <div class="ds-imp-card">
          <Progress
            type="Progress"
            props={{ value: progress.value.percent, label: progress.value.message, show_value: true }}
          />
        </div>
      )}
      {message.value && (
        <Banner
          props={{ message: message.value.text, variant: message.value.variant }}
          isToast
          onDismiss={dismiss}
        />
      )}
    </div>
  );
  const dialog = modals.value.at(-1);
  return dialog ? createPortal(content, dialog) : content;
}

export function Overlays({ controller }: ControllerProps): JSX.Element {
  const result = controller.resultUi.value;
  return (
    <>
      {result && (
        <ResultUi key={result.id} controller={controller} title={result.title} drawing={result.drawing} />
      )}
      <QuestionDialog controller={controller} />
      <OverlayDialog controller={controller} />
      <Messages controller={controller} />
    </>
  );
}
