import type { JSX } from 'preact';
import type { PairingCode } from '../../protocol/accounts.ts';
import { Button, Note } from '../../ui/controls.tsx';
import { Dialog } from '../../ui/dialog.tsx';
import { Icon } from '../../ui/icon.tsx';
import { LoadStatus } from '../../ui/load-status.tsx';
import { QrCode } from './qr-code.tsx';
import type { AccountDialogProps } from './types.ts';
import { usePairing } from './use-pairing.ts';
import './add-device-dialog.css';

export function AddDeviceDialog({ client, onClose }: AccountDialogProps): JSX.Element {
  const { code, secondsLeft, joined } = usePairing(client);
  const footer = (
    <>
      {/* The server withdraws a code early after too many wrong guesses. */}
      {!joined && (
        <Button variant="quiet" icon="refresh" onClick={code.reload}>
          New code
        </Button>
      )}
      <Button variant={joined && 'primary'} onClick={onClose}>
        Done
      </Button>
    </>
  );
  return (
    <Dialog title="Add a device" onClose={onClose} footer={footer}>
      <div role="status">
        {joined && (
          <p class="ds-pairing-joined">
            <Icon name="check" size={56} />
            <b>
              <bdi>{joined.name}</bdi> has joined.
            </b>{' '}
            It now shows the same desktop as this one.
          </p>
        )}
      </div>
      {!joined && (
        <div class="ds-stack ds-pairing">
          <LoadStatus resource={code} />
          {code.value && !code.error && <Instructions pairing={code.value} secondsLeft={secondsLeft} />}
        </div>
      )}
    </Dialog>
  );
}

function Instructions({ pairing, secondsLeft }: { pairing: PairingCode; secondsLeft: number }): JSX.Element {
  const { code, url } = pairing;
  const address = <b>{(url ?? location.href).replace(/\/?([?#].*)?$/, '')}</b>;
  return (
    <>
      {url ? (
        <>
          <p>Scan this with the other device’s camera.</p>
          <QrCode text={url} label="QR code that signs another device in" />
          <p>Or open {address} on it, and type this code under Account, in Settings.</p>
        </>
      ) : (
        <>
          <Note tone="warning">
            <b>Other devices cannot reach this server yet.</b> It listens only on this computer. To open it to
            your network, start it with <code>--host 0.0.0.0</code>, as in{' '}
            <code>npm start -- --host 0.0.0.0</code>. Behind a proxy, give it <code>--public-url</code>.
          </Note>
          <p>
            In another browser on this computer, open {address}, and type this code under Account, in
            Settings.
          </p>
        </>
      )}
      <p class="ds-pairing-code">
        <span>{code.slice(0, 3)}</span>
        <span>{code.slice(3)}</span>
      </p>
      <p class="ds-account-hint">
        It works once, and gives full access to your account. A new code appears in{' '}
        <span role="timer">
          {Math.floor(secondsLeft / 60)}:{String(secondsLeft % 60).padStart(2, '0')}
        </span>
        .
      </p>
    </>
  );
}
