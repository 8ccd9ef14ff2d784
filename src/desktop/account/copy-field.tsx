import type { JSX } from 'preact';
import { useEffect, useId, useRef, useState } from 'preact/hooks';
import { Button } from '../../ui/controls.tsx';
import { tryCopyText } from '../../ui/copy-text.ts';
import './account.css';

const FEEDBACK_MS = 3000;

/** Shows a secret, a link or a command, with a button that copies it. */
export function CopyField({ label, text }: { label: string; text: string }): JSX.Element {
  const id = useId();
  const code = useRef<HTMLElement>(null);
  const [feedback, setFeedback] = useState('');
  useEffect(() => {
    const timer = setTimeout(setFeedback, FEEDBACK_MS, '');
    return () => clearTimeout(timer);
  }, [feedback]);

  async function copy(): Promise<void> {
    if (await tryCopyText(text)) {
      setFeedback('Copied');
    } else {
      // A page on plain http has no clipboard API, but may still copy what is selected.
      if (code.current) getSelection()?.selectAllChildren(code.current);
      setFeedback(document.execCommand('copy') ? 'Copied' : 'Selected: copy it yourself');
    }
  }

  return (
    <fieldset class="ds-account-copy" aria-labelledby={id}>
      <b id={id}>{label}</b>
      <span role="status">{feedback}</span>
      <Button small icon="copy" onClick={copy}>
        Copy
      </Button>
      <code ref={code}>{text}</code>
    </fieldset>
  );
}
