import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FullscreenContract } from '../../services/fullscreen/contract.ts';
import createFullscreenService from '../../services/fullscreen/service.ts';
import type { ViewTarget } from '../../services/types.ts';
import { Dialog } from '../../ui/dialog.tsx';
import { IconButton } from '../../ui/icon-button.tsx';
import type { Desk } from '../desk.ts';
import { hasSettings } from '../settings/has-settings.ts';
import { useClosing, useManifest, ViewFrame } from './view-frame.tsx';
import './fullscreen.css';

/** A view that goes back inside itself this often in a row may just be refusing. */
const MOST_REFUSALS = 5;
const PATIENCE = 2000;

/** A bundle's fullscreen view. The bundle is asked before it closes, but the last word is the user's. */
export function Fullscreen({ desk, target }: { desk: Desk; target: ViewTarget }): JSX.Element | null {
  const { registry } = desk;
  const service = desk.registry.getService(createFullscreenService);
  const [question, setQuestion] = useState<string>();
  const refusals = useRef(0);
  const asking = useRef(false);

  function remove(): void {
    registry.recordDismissal(target.slug);
    if (desk.registry.fullscreenView.peek() === target) desk.registry.fullscreenView.value = undefined;
  }
  const manifest = useManifest(desk, target, remove);
  const closing = useClosing(remove);
  const { close } = closing;

  // Shortcuts are heard inside the frame, so it takes the focus.
  const frame = service.frame();
  useEffect(() => {
    frame?.mounted.then(
      () => frame.channel<FullscreenContract>('fullscreen').send('focus'),
      () => undefined,
    );
  }, [frame]);

  if (!manifest) return null;
  const view = manifest.views.find(({ name }) => name === target.view);
  const title = service.title.value || view?.title || manifest.label;

  async function leave(how: 'back' | 'close'): Promise<void> {
    const silent = (): void => setQuestion('It has not answered. Anything unsaved may be lost.');
    if (asking.current) return silent();
    asking.current = true;
    const timer = setTimeout(silent, PATIENCE);
    const answer = await service.askToLeave();
    clearTimeout(timer);
    asking.current = false;
    if (answer === true) close();
    else if (answer !== false) setQuestion(answer);
    else if (how === 'close' || ++refusals.current >= MOST_REFUSALS) {
      setQuestion('It asked to stay open. Anything unsaved may be lost.');
    } else setQuestion(undefined);
  }

  function stay(): void {
    refusals.current = 0;
    setQuestion(undefined);
  }

  // Left to the browser, a second Escape would close the dialog whatever the view had answered.
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    event.preventDefault();
    event.stopPropagation();
    if (question) stay();
    else if (!event.repeat) void leave('back');
  }

  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it hears Escape for the dialogs and the frame inside
    <div onKeyDown={onKeyDown}>
      <Dialog title={title} onClose={() => leave('back')} class="ds-fullscreen" size="large" bare>
        <div class="ds-fullscreen-bar">
          <div>
            {view?.backButton !== false && (
              <IconButton quiet icon="back" label="Back" onClick={() => leave('back')} />
            )}
          </div>
          <div class="ds-fullscreen-title">
            <h2>{title}</h2>
            {title !== manifest.label && <small>{manifest.label}</small>}
          </div>
          <div>
            {hasSettings(manifest) && (
              <IconButton
                quiet
                icon="settings"
                label="Settings"
                onClick={() => {
                  desk.registry.settingsView.value = { slug: target.slug, cardId: target.cardId };
                }}
              />
            )}
            <IconButton quiet icon="close" label="Close" onClick={() => leave('close')} />
          </div>
        </div>
        <ViewFrame desk={desk} manifest={manifest} target={target} closing={closing} />
      </Dialog>
      {question && (
        <Dialog
          title={`Leave ${manifest.label}?`}
          onClose={stay}
          footer={
            <>
              <button type="button" class="ds-button" autofocus onClick={stay}>
                Stay
              </button>
              <button type="button" class="ds-button ds-button-primary" onClick={close}>
                Leave
              </button>
            </>
          }
        >
          <p class="ds-fullscreen-question">{question}</p>
        </Dialog>
      )}
    </div>
  );
}
