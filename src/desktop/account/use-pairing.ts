import { useEffect, useState } from 'preact/hooks';
import type { Device, PairingCode } from '../../protocol/accounts.ts';
import type { ServerClient } from '../../sync/types.ts';
import { type Resource, useResource } from '../../ui/use-resource.ts';

interface Pairing {
  code: Resource<PairingCode>;
  secondsLeft: number;
  /** The device that has joined since the first code was shown. */
  joined?: Device;
}

const CODE_LIFETIME_MS = 10 * 60_000;
const MIN_CODE_LIFETIME_MS = 60_000;
const POLL_INTERVAL_MS = 2000;

/** Keeps a valid pairing code, until a new device appears in the account. */
export function usePairing(client: ServerClient): Pairing {
  const listDevices = async (): Promise<Device[]> =>
    (await client.request<{ devices: Device[] }>('GET', '/devices')).devices;
  const [, tick] = useState(0);
  const [joined, setJoined] = useState<Device>();
  const code = useResource(async () => {
    const knownIds = (await listDevices()).map(({ id }) => id);
    const pairing = await client.request<PairingCode>('GET', '/pair/refresh');
    return { ...pairing, knownIds, endsAt: Date.now() + getLifetimeMs(pairing) };
  });
  const { value } = code;
  const secondsLeft = value ? Math.max(0, Math.floor((value.endsAt - Date.now()) / 1000)) : 0;
  const isExpired = !!value && secondsLeft === 0;

  useEffect(() => {
    if (isExpired && !joined) void code.reload();
  }, [isExpired]);

  useEffect(() => {
    if (!value || joined) return;
    async function poll(): Promise<void> {
      const devices = await listDevices().catch(() => []);
      const device = devices.find(({ id }) => !value?.knownIds.includes(id));
      if (device) setJoined(device);
    }
    const timers = [setInterval(() => tick(Date.now()), 1000), setInterval(poll, POLL_INTERVAL_MS)];
    return () => timers.forEach(clearInterval);
  }, [value, joined]);

  return { code, secondsLeft, joined };
}

/** This device's clock may be wrong, and one that is fast would otherwise ask for new codes without end. */
function getLifetimeMs({ expiresAt }: PairingCode): number {
  const lifetime = Date.parse(expiresAt) - Date.now();
  return lifetime < MIN_CODE_LIFETIME_MS ? CODE_LIFETIME_MS : Math.min(lifetime, CODE_LIFETIME_MS);
}
