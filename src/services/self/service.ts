import { noArguments } from '../helpers/arguments.ts';
import { requireUserActivation } from '../helpers/user-activation.ts';
import { method, type Service, type ServiceHost } from '../types.ts';

/** What a bundle may learn of itself, and do with itself. */
export default function createSelf(host: ServiceHost): Service {
  return {
    methods: {
      permissions: method({
        args: noArguments,
        run: (caller) => caller.manifest.permissions.filter((permission) => caller.has(permission)),
      }),
      /** Brings an app's window to the front, from one of its other views. */
      show: method({
        args: noArguments,
        run(caller) {
          if (!caller.view || caller.manifest.type !== 'app') return;
          requireUserActivation(host, caller, 'Its window');
          if (host.fullscreenView.peek()?.slug === caller.slug) host.fullscreenView.value = undefined;
          host.use(caller.slug);
        },
      }),
    },
  };
}
