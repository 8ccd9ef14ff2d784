// The question or error that covers the bottom of a card.
import { button, type Child, h } from './dom.ts';
import { describeFailure } from './failures.ts';

export interface Prompts {
  /** Runs something that the user asked for, and shows why if it fails. */
  act(work: () => Promise<unknown>): Promise<void>;
  /** Like `act`, once the user has confirmed it with the button `label`. */
  ask(question: string, label: string, work: () => Promise<unknown>): void;
  render(): Child;
}

/** Without `work`, it is an error. */
interface Prompt {
  text: string;
  label?: string;
  work?(): Promise<unknown>;
}

export function createPrompts(root: HTMLElement, draw: () => void): Prompts {
  let prompt: (Prompt & { opener: Element | null }) | undefined;

  async function act(work: () => Promise<unknown>): Promise<void> {
    if (!prompt?.work) prompt = undefined;
    await work().then(draw, (error) =>
      // The user needs no notice of having cancelled in the desktop's dialog.
      error.code === 'consent_declined' ? draw() : show({ text: describeFailure(error) }),
    );
  }

  function show(next: Prompt): void {
    prompt = { ...next, opener: document.activeElement };
    draw();
    if (next.work) root.querySelector<HTMLElement>('.prompt button')?.focus();
  }

  function close(): void {
    (prompt?.opener as HTMLElement | null)?.focus({ preventScroll: true });
    prompt = undefined;
    draw();
  }

  function render(): Child {
    if (!prompt) return null;
    const { text, label, work } = prompt;
    const onkeydown = ({ key }: KeyboardEvent) => void (key === 'Escape' && close());
    function confirm(): void {
      close();
      if (work) void act(work);
    }
    return h(
      'div.prompt',
      { key: text, role: work ? 'alertdialog' : 'alert', 'aria-label': work && text, onkeydown },
      h('p', { dir: 'auto' }, text),
      button(work ? 'Cancel' : 'OK', close),
      label && button(label, confirm, 'pill.danger'),
    );
  }

  return { act, ask: (text, label, work) => show({ text, label, work }), render };
}
